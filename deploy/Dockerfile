# From the top of the checkout: docker build --file deploy/Dockerfile --tag scsp .
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY .editorconfig global.json Directory.* README.md ./
COPY src src
RUN dotnet publish src/Scsp.Worker -c Release -o /app

FROM mcr.microsoft.com/dotnet/aspnet:10.0
COPY --from=build /app /app
RUN install -d -o "$APP_UID" -m 700 /data
USER $APP_UID
WORKDIR /data
VOLUME /data

# Listening beyond loopback needs sign-in: set Access__Authority.
ENV Storage__Directory=/data Urls=http://0.0.0.0:8080 Logging__Console__FormatterName=json
EXPOSE 8080
HEALTHCHECK --start-period=60s CMD ["bash", "-c", "exec 3<>/dev/tcp/127.0.0.1/8080 && printf 'GET /health/ready HTTP/1.0\\r\\n\\r\\n' >&3 && head -n 1 <&3 | grep -q ' 200 '"]
ENTRYPOINT ["/app/scsp"]
CMD ["serve"]
