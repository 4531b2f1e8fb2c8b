using System.Net;
using System.Text;
using System.Text.Json;
using Polly;
using Polly.CircuitBreaker;
using Polly.Timeout;
using Scsp.Fhir.Contract;

namespace Scsp.Fhir.Client;

/// <summary>
/// HTTP with manners: time-outs, retries with jitter, <c>Retry-After</c>, a circuit breaker, and limits on what is read.
/// </summary>
internal sealed class Transport : IDisposable
{
    public const int MaxNesting = 64;

    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan LongestPause = TimeSpan.FromMinutes(10);

    private readonly HttpClient _http;
    private readonly ExtraHeaders _headers;
    private readonly FhirSettings _settings;
    private readonly TimeProvider _time;
    private readonly ResiliencePipeline<Reply> _once;
    private readonly ResiliencePipeline<Reply> _repeatable;
    private DateTimeOffset _quietUntil;

    public Transport(FhirSettings settings, TimeProvider time)
    {
        _settings = settings;
        _time = time;
        _headers = new ExtraHeaders(settings);

        // A redirect could carry a token or a booking to another host.
        var handler = new SocketsHttpHandler
        {
            AllowAutoRedirect = false,
            UseCookies = false,
            UseProxy = !settings.BaseUrl.IsLoopback,
            AutomaticDecompression = DecompressionMethods.All,
            PooledConnectionLifetime = TimeSpan.FromMinutes(5),
            SslOptions = settings.Tls.ToOptions(),
        };
        _http = new HttpClient(handler)
        {
            Timeout = Timeout.InfiniteTimeSpan,
            MaxResponseContentBufferSize = (long)settings.MaxResponseMegabytes << 20,
        };

        var isFault = new PredicateBuilder<Reply>()
            .Handle<HttpRequestException>(failure => failure.HttpRequestError != HttpRequestError.ConfigurationLimitExceeded)
            .Handle<TimeoutRejectedException>()
            .HandleResult(reply => reply.IsTransient);
        _once = new ResiliencePipelineBuilder<Reply> { TimeProvider = time }
            .AddCircuitBreaker(
                new()
                {
                    ShouldHandle = isFault,
                    FailureRatio = 0.8,
                    MinimumThroughput = 8,
                    SamplingDuration = TimeSpan.FromSeconds(30),
                    BreakDuration = TimeSpan.FromSeconds(3),
                }
            )
            .AddTimeout(TimeSpan.FromSeconds(settings.TimeoutSeconds))
            .Build();
        _repeatable = new ResiliencePipelineBuilder<Reply> { TimeProvider = time }
            .AddRetry(
                new()
                {
                    ShouldHandle = isFault,
                    MaxRetryAttempts = 3,
                    Delay = TimeSpan.FromMilliseconds(150),
                    BackoffType = DelayBackoffType.Exponential,
                    UseJitter = true,
                }
            )
            .Build();
    }

    /// <param name="request">Called for each attempt.</param>
    /// <param name="repeatable">Whether trying again is harmless. A write is not: its outcome may be unknown.</param>
    /// <exception cref="EhrException">No usable answer came.</exception>
    public async Task<Reply> SendAsync(Func<HttpRequestMessage> request, bool repeatable, CancellationToken cancellation)
    {
        var server = $"The EHR at {_settings.BaseUrl.GetLeftPart(UriPartial.Authority)}";
        try
        {
            return repeatable ? await _repeatable.ExecuteAsync(Attempt, cancellation) : await Attempt(cancellation);
        }
        catch (HttpRequestException failure) when (failure.HttpRequestError == HttpRequestError.ConfigurationLimitExceeded)
        {
            throw new EhrException(
                $"{server} sent more than {_settings.MaxResponseMegabytes} MB in one response. "
                    + "Lower Fhir:PageSize or raise Fhir:MaxResponseMegabytes."
            );
        }
        catch (HttpRequestException failure)
        {
            var remedy =
                _settings.BaseUrl.Scheme == Uri.UriSchemeHttps
                && failure.HttpRequestError is not (HttpRequestError.ConnectionError or HttpRequestError.NameResolutionError)
                    ? "Give a private authority as Fhir:Tls:AuthorityFile, and a client certificate as Fhir:Tls:CertificateFile."
                    : "Check Fhir:BaseUrl and the network.";
            throw new EhrException($"{server} cannot be reached ({failure.GetBaseException().Message.TrimEnd('.')}). {remedy}");
        }
        catch (TimeoutRejectedException)
        {
            throw new EhrException($"{server} did not answer within {_settings.TimeoutSeconds} s (Fhir:TimeoutSeconds).");
        }
        catch (BrokenCircuitException)
        {
            throw new EhrException($"{server} keeps failing or cannot be reached, so it is being left alone for a few seconds.");
        }

        async ValueTask<Reply> Attempt(CancellationToken token)
        {
            var wait = _quietUntil - _time.GetUtcNow();
            if (wait > LongestWait)
            {
                throw new EhrException(
                    $"{server} asked to be left alone for another {wait.TotalSeconds:0} s.",
                    HttpStatusCode.TooManyRequests
                );
            }

            await Task.Delay(wait > TimeSpan.Zero ? wait : TimeSpan.Zero, _time, token);
            return await _once.ExecuteAsync(inner => ExchangeAsync(request, inner), token);
        }
    }

    public void Dispose() => _http.Dispose();

    private async ValueTask<Reply> ExchangeAsync(Func<HttpRequestMessage> build, CancellationToken cancellation)
    {
        using var request = build();
        _headers.AddTo(request);
        using var response = await _http.SendAsync(request, cancellation);
        var headers = response.Headers;
        var askedToWait = headers.RetryAfter?.Delta ?? headers.RetryAfter?.Date - (headers.Date ?? _time.GetUtcNow());
        if (!response.IsSuccessStatusCode && askedToWait is { } pause)
        {
            _quietUntil = _time.GetUtcNow() + (pause < LongestPause ? pause : LongestPause);
        }

        var body = Parse(await response.Content.ReadAsByteArrayAsync(cancellation), mustBeJson: response.IsSuccessStatusCode);
        return new Reply(response.StatusCode, body, headers.Date, headers.Location);
    }

    private static JsonElement Parse(ReadOnlySpan<byte> body, bool mustBeJson)
    {
        try
        {
            body = body.StartsWith(Encoding.UTF8.Preamble) ? body[Encoding.UTF8.Preamble.Length..] : body;
            return body.IsEmpty ? default : JsonElement.Parse(body, new JsonDocumentOptions { MaxDepth = MaxNesting });
        }
        catch (JsonException)
        {
            return mustBeJson
                ? throw new EhrException(
                    $"The EHR's answer is not JSON, or is nested more than {MaxNesting} deep. "
                        + "Check that Fhir:BaseUrl is a FHIR R4 endpoint."
                )
                : default;
        }
    }
}
