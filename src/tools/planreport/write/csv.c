// For a spreadsheet, which makes numbers, dates and formulas of whatever it can.
#include "formats.h"

#include "table/number.h"
#include "tools/planreport/read/cells.h"

enum {
    LONGEST_LITERAL = 240, // in one of Excel's formulas, with room to end a character
    EXACT_DIGITS = 15,
    SHORT_ID = 11, // longer numbers are shown with an exponent
};

// How months start in English, German, French, Spanish, Italian, Dutch and Portuguese.
static const char MONTHS[] =
    "jan,feb,mar,apr,may,jun,jul,aug,sep,oct,nov,dec,m\xc3\xa4,mrz,mai,okt,dez,"
    "f\xc3\xa9,avr,jui,ao\xc3,d\xc3\xa9,ene,abr,ago,dic,gen,mag,giu,lug,set,ott,"
    "mrt,maa,mei,fev,out";
static const char TRUTH_VALUES[] =
    "true,false,wahr,falsch,vrai,faux,verdadero,falso,vero,waar,onwaar";

// A spreadsheet reads its own country's as an amount.
static const char CURRENCIES[] =
    "R,Rs,Rp,RM,Fr,SFr,Fs,kr,zł,Kč,Ft,lei,din,KM,Lek,kn,Ksh,Bs,Gs,Q,S/,B/,лв,руб,грн,ден,дин,"
    "AED,ARS,AUD,BGN,BRL,CAD,CHF,CLP,CNY,COP,CZK,DKK,EGP,EUR,GBP,HKD,HUF,IDR,ILS,INR,ISK,JPY,KES,"
    "KRW,MAD,MXN,MYR,NGN,NOK,NZD,PEN,PHP,PKR,PLN,RON,RSD,RUB,SAR,SEK,SGD,THB,TRY,TWD,UAH,USD,VND,"
    "ZAR";

static bool has_several_lines(Text text)
{
    text = text_trim(text);
    return text.length > 2 && memchr(text.bytes + 1, '\n', text.length - 2);
}

// Such as CHF 12, R100, kr. 5,50 and US$ 3.
static bool is_amount_of_money(Text text)
{
    Text currency = text;
    while (currency.length > 0 && strchr("0123456789.,'+- ()", currency.bytes[currency.length - 1]))
        currency.length--;
    const bool has_amount = number_form(text_after(text, currency.length)) != NOT_A_NUMBER ||
                            is_digit(text.bytes[text.length - 1]);
    return has_amount && (text_is_among(currency, CURRENCIES) ||
                          (currency.length <= 3 && text_take_suffix(&currency, "$")));
}

static bool would_be_changed(Text text)
{
    if (text.length == 0)
        return false;
    // Of several lines, nothing is made but a formula.
    if (has_several_lines(text))
        return *text.bytes <= ' ' || strchr("=+-@", *text.bytes);
    bool has_digit = false;
    for (size_t b = 0; b < text.length; b++)
        has_digit = has_digit || is_digit(text.bytes[b]);
    const char first = *text.bytes;
    // Latin, Greek and Cyrillic letters, and those of East Asia; not currency signs or wide ASCII.
    const bool starts_with_letter = ((first | 32) >= 'a' && (first | 32) <= 'z') ||
                                    (first >= 0xc3 && first < 0xe2) ||
                                    (first > 0xe2 && first < 0xef);
    return !starts_with_letter || text_is_among(text, TRUTH_VALUES) || is_amount_of_money(text) ||
           (has_digit && text.length > 3 && text_is_among((Text){text.bytes, 3}, MONTHS));
}

// A formula has no room for a line break.
static void add_doubling_quotes(Buffer *line, Text text, bool is_in_formula)
{
    for (const char *c = text.bytes; c < text.bytes + text.length; c++) {
        const bool is_kept = *c >= ' ' || *c == '\t' || (*c == '\n' && !is_in_formula);
        for (int times = *c != '"' ? 1 : is_in_formula ? 4 : 2; times > 0; times--)
            buffer_add_char(line, is_kept ? *c : ' ');
    }
}

// ="007" is the one form that every spreadsheet shows as 007, with nothing before it.
static void add_constant(Buffer *line, Text text)
{
    buffer_printf(line, "\"=");
    while (text.length > 0) {
        size_t length = MIN(text.length, LONGEST_LITERAL);
        while (length < text.length && (text.bytes[length] & 0xc0) == 0x80)
            length++;
        buffer_printf(line, "\"\"");
        add_doubling_quotes(line, (Text){text.bytes, length}, true);
        text = text_after(text, length);
        buffer_printf(line, text.length > 0 ? "\"\"&" : "\"\"\"");
    }
}

// Quotes keep a spreadsheet that splits at another mark from finding a formula inside the text.
static void add_text(Buffer *line, Text text)
{
    bool is_simple = true;
    for (size_t b = 0; b < text.length; b++)
        is_simple = is_simple && text.bytes[b] >= ' ' && !strchr("\",;", text.bytes[b]);
    if (would_be_changed(text)) {
        add_constant(line, text);
        return;
    }
    buffer_printf(line, "%s", is_simple ? "" : "\"");
    add_doubling_quotes(line, text, false);
    buffer_printf(line, "%s", is_simple ? "" : "\"");
}

static void add_cell(Buffer *line, const Table *table, size_t row, size_t column, bool is_name,
                     bool has_decimal_comma)
{
    Scratch scratch;
    const Text text = table_text(table, row, column, &scratch);
    const char *point = memchr(text.bytes, '.', text.length);
    const bool is_number =
        is_name ? !point && text.length <= SHORT_ID && table_is_plain(table, row, column)
                : is_plain_amount(table, row, column) && (point || text.length <= EXACT_DIGITS);
    if (!is_number) {
        add_text(line, text);
        return;
    }
    buffer_add(line, text);
    if (point && has_decimal_comma)
        line->bytes[line->length - text.length + (size_t)(point - text.bytes)] = ',';
}

void write_csv(const Table *table, bool has_semicolons, Buffer *page)
{
    const size_t width = table->header.width;
    const bool *is_name = text_columns(table);
    const char *separator = has_semicolons ? ";" : ",";
    buffer_add(page, text_of("\xef\xbb\xbf"));
    for (size_t c = 0; c < width; c++) {
        add_text(page, text_of(table->header.names[c]));
        buffer_add(page, text_of(c + 1 < width ? separator : "\r\n"));
    }
    for (size_t row = 0; row < table->rows; row++)
        for (size_t c = 0; c < width; c++) {
            add_cell(page, table, row, c, is_name[c], has_semicolons);
            buffer_add(page, text_of(c + 1 < width ? separator : "\r\n"));
        }
}
