#include "utf8.h"

#include "base/message.h"

#include <string.h>

// Western words seldom have this many accented letters in a row; other scripts always do.
enum { ODD_RUN = 4 };

// The length of the well-formed character that starts the text, or 0.
static size_t character_length(Text text)
{
    const unsigned char *bytes = (const unsigned char *)text.bytes, lead = bytes[0];
    if (lead < 0x80)
        return 1;
    const size_t length = 2U + (lead >= 0xe0) + (lead >= 0xf0);
    if (lead < 0xc2 || lead > 0xf4 || length > text.length)
        return 0;
    uint32_t code = lead & (0x7fU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | (bytes[i] & 0x3fU);
    }
    static const uint32_t least_code[] = {0, 0, 0x80, 0x800, 0x10000};
    const bool is_surrogate = code >= 0xd800 && code <= 0xdfff;
    return code >= least_code[length] && code <= 0x10ffff && !is_surrogate ? length : 0;
}

static bool starts_with_ascii_block(Text text, size_t block)
{
    if (text.length < block)
        return false;
    unsigned char bits = 0;
    for (size_t i = 0; i < block; i++)
        bits |= (unsigned char)text.bytes[i];
    return bits < 0x80;
}

size_t utf8_valid_length(Text text)
{
    enum { BLOCK = 64 };
    Text rest = text;
    while (rest.length > 0) {
        if (starts_with_ascii_block(rest, BLOCK)) {
            rest = text_after(rest, BLOCK);
            continue;
        }
        for (size_t i = 0; i < BLOCK && rest.length > 0; i++) {
            const size_t length = character_length(rest);
            if (length == 0)
                return text.length - rest.length;
            rest = text_after(rest, length);
        }
    }
    return text.length;
}

bool utf8_open_converter(const char *encoding, iconv_t *converter)
{
    *converter = iconv_open("UTF-8", encoding);
    return (intptr_t)*converter != -1;
}

// False for the five bytes that the code page leaves undefined.
static bool add_western_letter(iconv_t converter, char byte, Buffer *mended)
{
    char letter[4], *in = &byte, *out = letter;
    size_t in_left = 1, out_left = sizeof letter;
    const bool defined = iconv(converter, &in, &in_left, &out, &out_left) != (size_t)-1;
    buffer_add(mended, defined ? (Text){letter, (size_t)(out - letter)} : text_of("\xef\xbf\xbd"));
    return defined;
}

bool utf8_mend(Text text, Buffer *mended)
{
    iconv_t converter;
    if (!utf8_open_converter("WINDOWS-1252", &converter))
        die("the input is not UTF-8, and this system's iconv lacks Windows-1252");
    bool plausible = true;
    for (size_t run = 0; text.length > 0;) {
        const size_t length = character_length(text);
        run = length == 1 ? 0 : run + MAX(length, 1);
        if (length > 0)
            buffer_add(mended, (Text){text.bytes, length});
        else if (!add_western_letter(converter, *text.bytes, mended) || run >= ODD_RUN)
            plausible = false;
        text = text_after(text, MAX(length, 1));
    }
    iconv_close(converter);
    return plausible;
}
