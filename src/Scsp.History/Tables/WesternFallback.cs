using System.Text;

namespace Scsp.History.Tables;

/// <summary>
/// Reads bytes that are not UTF-8 as Windows-1252, which serves both for a whole file from Excel and for a stray letter.
/// </summary>
internal sealed class WesternFallback : DecoderFallback
{
    public bool WasUsed { get; private set; }

    public override int MaxCharCount => 4;

    public override DecoderFallbackBuffer CreateFallbackBuffer() => new Letters(this);

    private sealed class Letters(WesternFallback owner) : DecoderFallbackBuffer
    {
        private readonly Encoding _western = Encoding.GetEncoding(1252);
        private string _text = "";
        private int _next;

        public override int Remaining => _text.Length - _next;

        public override bool Fallback(byte[] bytesUnknown, int index)
        {
            _text = _western.GetString(bytesUnknown);
            _next = 0;
            owner.WasUsed = true;
            return true;
        }

        public override char GetNextChar() => Remaining > 0 ? _text[_next++] : '\0';

        public override bool MovePrevious() => _next > 0 && _next-- > 0;
    }
}
