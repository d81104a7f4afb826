package source

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
)

// A codec reads one character at a time, which is what lets an offset be mapped back to the file.
type codec interface {
	name() string
	// next appends the first character of raw to dst as UTF-8, and says how many bytes it took.
	next(dst, raw []byte) (out []byte, size int, valid bool)
	encode(s string) ([]byte, error)
}

var byteOrderMarks = []struct {
	mark  string
	codec codec
}{
	{"\xef\xbb\xbf", utf8Codec{}},
	{"\xff\xfe\x00\x00", wideCodec{4, binary.LittleEndian}},
	{"\x00\x00\xfe\xff", wideCodec{4, binary.BigEndian}},
	{"\xff\xfe", wideCodec{2, binary.LittleEndian}},
	{"\xfe\xff", wideCodec{2, binary.BigEndian}},
}

func chooseCodec(raw []byte, name string) (c codec, bomSize int, err error) {
	if name != "" {
		c, err = namedCodec(name)
		if err != nil {
			return nil, 0, err
		}
	}
	for _, bom := range byteOrderMarks {
		if bytes.HasPrefix(raw, []byte(bom.mark)) {
			return bom.codec, len(bom.mark), nil
		}
	}
	if c == nil {
		c = sniff(raw)
	}
	return c, 0, nil
}

// CheckEncoding returns an error if Decode would not know the encoding.
func CheckEncoding(name string) error {
	_, _, err := chooseCodec(nil, name)
	return err
}

func namedCodec(name string) (codec, error) {
	enc, err := htmlindex.Get(name)
	if err != nil {
		enc, err = htmlindex.Get(strings.NewReplacer("-", "", "_", "").Replace(name)) // latin-1, cp-1252
	}
	canonical := ""
	if err == nil {
		canonical, _ = htmlindex.Name(enc)
	}
	switch canonical {
	case "", "replacement", "iso-2022-jp": // a character of ISO-2022 cannot be read without those before it
		return nil, fmt.Errorf("unknown encoding %q; try utf-8, utf-16le, windows-1252, shift_jis or gbk", name)
	case "utf-8":
		return utf8Codec{strict: true}, nil
	case "utf-16le":
		return wideCodec{2, binary.LittleEndian}, nil
	case "utf-16be":
		return wideCodec{2, binary.BigEndian}, nil
	}
	return legacyCodec{canonical, enc}, nil
}

// sniff recognises UTF-16 without a mark by its ASCII characters, whose zero bytes all lie on one side.
func sniff(raw []byte) codec {
	head := raw[:min(len(raw), 2048)]
	if len(raw)%2 != 0 || bytes.IndexByte(head, 0) < 0 {
		return utf8Codec{}
	}
	for _, order := range []byteOrder{binary.LittleEndian, binary.BigEndian} {
		ascii, control := 0, 0
		for i := 0; i < len(head); i += 2 {
			switch unit := order.Uint16(head[i:]); {
			case unit < ' ' && unit != '\n' && unit != '\r' && unit != '\t':
				control++
			case unit < utf8.RuneSelf:
				ascii++
			}
		}
		if control == 0 && ascii > 1 && ascii*3 > bytes.Count(head, []byte{0})*2 && ascii*32 >= len(head) {
			return wideCodec{2, order}
		}
	}
	return utf8Codec{}
}

// utf8Codec reads a byte that is not UTF-8 as Windows-1252, so one pasted quote does not garble the rest.
type utf8Codec struct{ strict bool }

func (utf8Codec) name() string { return "UTF-8" }

func (utf8Codec) next(dst, raw []byte) ([]byte, int, bool) {
	r, size := utf8.DecodeRune(raw)
	if r == utf8.RuneError && size == 1 {
		return utf8.AppendRune(dst, charmap.Windows1252.DecodeByte(raw[0])), 1, false
	}
	return append(dst, raw[:size]...), size, true
}

func (utf8Codec) encode(s string) ([]byte, error) {
	if !utf8.ValidString(s) {
		return nil, fmt.Errorf("%q is not valid UTF-8", s)
	}
	return []byte(s), nil
}

func hasMultibyteUTF8(raw []byte) bool {
	return bytes.ContainsFunc(raw, func(r rune) bool { return r >= utf8.RuneSelf && r != utf8.RuneError })
}

type byteOrder interface {
	binary.ByteOrder
	binary.AppendByteOrder
}

// wideCodec is UTF-16 or UTF-32.
type wideCodec struct {
	width int
	order byteOrder
}

func (c wideCodec) name() string { return fmt.Sprintf("UTF-%d", 8*c.width) }

func (c wideCodec) next(dst, raw []byte) ([]byte, int, bool) {
	if len(raw) < c.width {
		return dst, len(raw), false
	}
	if c.width == 4 {
		r := rune(c.order.Uint32(raw))
		return utf8.AppendRune(dst, r), 4, utf8.ValidRune(r)
	}
	r := rune(c.order.Uint16(raw))
	if utf16.IsSurrogate(r) && len(raw) >= 4 {
		r = utf16.DecodeRune(r, rune(c.order.Uint16(raw[2:])))
		return utf8.AppendRune(dst, r), 4, r != utf8.RuneError
	}
	return utf8.AppendRune(dst, r), 2, !utf16.IsSurrogate(r)
}

func (c wideCodec) encode(s string) ([]byte, error) {
	out := make([]byte, 0, c.width*len(s))
	for _, r := range s {
		if c.width == 4 {
			out = c.order.AppendUint32(out, uint32(r))
			continue
		}
		for _, unit := range utf16.AppendRune(nil, r) {
			out = c.order.AppendUint16(out, unit)
		}
	}
	return out, nil
}

// legacyCodec is a code page, or an East Asian encoding, that agrees with ASCII.
type legacyCodec struct {
	label string
	enc   encoding.Encoding
}

func windows1252() codec { return legacyCodec{"Windows-1252", charmap.Windows1252} }

func (c legacyCodec) name() string { return c.label }

func (c legacyCodec) next(dst, raw []byte) ([]byte, int, bool) {
	if raw[0] < utf8.RuneSelf {
		return append(dst, raw[0]), 1, true
	}
	if page, ok := c.enc.(*charmap.Charmap); ok {
		return utf8.AppendRune(dst, page.DecodeByte(raw[0])), 1, true
	}
	var char [2 * utf8.UTFMax]byte
	decoder := c.enc.NewDecoder()
	for size := 1; size <= min(len(raw), 4); size++ {
		if n, taken, _ := decoder.Transform(char[:], raw[:size], false); taken > 0 {
			return append(dst, char[:n]...), taken, !bytes.ContainsRune(char[:n], utf8.RuneError)
		}
	}
	return dst, 1, false
}

func (c legacyCodec) encode(s string) ([]byte, error) {
	encoder := c.enc.NewEncoder()
	out, err := encoder.Bytes([]byte(s))
	if err == nil {
		return out, nil
	}
	for _, r := range s {
		if _, err := encoder.String(string(r)); err != nil {
			return nil, fmt.Errorf("the file's encoding, %s, cannot hold %q", c.label, r)
		}
	}
	return nil, fmt.Errorf("the file's encoding, %s, cannot hold the text: %w", c.label, err)
}
