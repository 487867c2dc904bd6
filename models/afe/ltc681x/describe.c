/* The frames of an LTC681x chain, in words. */
#include "models/afe/describe/line.h"
#include "models/afe/ltc681x/ltc681x.h"
#include "models/afe/ltc681x/protocol.h"

static const char *const group_names[LTC_GROUPS] = {
    "CVA",  "CVB",   "CVC",   "CVD",  "CVE",  "CVF",   "AUXA", "AUXB", "AUXC",
    "AUXD", "STATA", "STATB", "CFGA", "CFGB", "SCTRL", "PWM",  "PSB",  "COMM"};

enum field { MD = 1, CH = 2, DCP = 4, PUP = 8, ST = 16 };

static const struct {
    const char *name;
    unsigned fields;
} ops[LTC_OPS] = {
    [OP_UNKNOWN] = {"unknown command ", 0},
    [OP_READ] = {"RD", 0},
    [OP_WRITE] = {"WR", 0},
    [OP_CLRSCTRL] = {"CLRSCTRL", 0},
    [OP_STSCTRL] = {"STSCTRL", 0},
    [OP_MUTE] = {"MUTE", 0},
    [OP_UNMUTE] = {"UNMUTE", 0},
    [OP_CLRCELL] = {"CLRCELL", 0},
    [OP_CLRAUX] = {"CLRAUX", 0},
    [OP_CLRSTAT] = {"CLRSTAT", 0},
    [OP_STCOMM] = {"STCOMM", 0},
    [OP_PLADC] = {"PLADC", 0},
    [OP_DIAGN] = {"DIAGN", 0},
    [OP_ADCV] = {"ADCV", MD | DCP | CH},
    [OP_ADOW] = {"ADOW", MD | PUP | DCP | CH},
    [OP_CVST] = {"CVST", MD | ST},
    [OP_ADOL] = {"ADOL", MD | DCP},
    [OP_ADAX] = {"ADAX", MD | CH},
    [OP_ADAXD] = {"ADAXD", MD | CH},
    [OP_AXOW] = {"AXOW", MD | PUP | CH},
    [OP_AXST] = {"AXST", MD | ST},
    [OP_ADSTAT] = {"ADSTAT", MD | CH},
    [OP_ADSTATD] = {"ADSTATD", MD | CH},
    [OP_STATST] = {"STATST", MD | ST},
    [OP_ADCVAX] = {"ADCVAX", MD | DCP},
    [OP_ADCVSC] = {"ADCVSC", MD | DCP},
};

static void describe_fields(struct afe_line *line, struct ltc_command command)
{
    static const struct {
        const char *name;
        enum field field;
        uint8_t shift;
        uint8_t mask;
    } fields[] = {{" MD=", MD, LTC_MD_SHIFT, 3},
                  {" ST=", ST, 5, 3},
                  {" PUP=", PUP, 6, 1},
                  {" DCP=", DCP, 4, 1},
                  {" CH=", CH, 0, LTC_CHANNEL}};
    for (size_t i = 0; i < AFE_COUNT(fields); i++) {
        if ((ops[command.op].fields & fields[i].field) != 0) {
            afe_line_text(line, fields[i].name);
            afe_line_number(line, (unsigned)command.code >> fields[i].shift & fields[i].mask);
        }
    }
}

static void describe_command(struct afe_line *line, struct ltc_command command)
{
    const bool has_group = command.op == OP_WRITE || command.op == OP_READ;
    afe_line_text(line, ops[command.op].name);
    afe_line_text(line, has_group ? group_names[command.operand] : "");
    describe_fields(line, command);
    if (command.op == OP_UNKNOWN) {
        afe_line_hex(line, command.code, 3);
    }
}

static bool is_silent(const uint8_t *block)
{
    return afe_get32(block) == UINT32_MAX && afe_get32(block + 4) == UINT32_MAX;
}

/* Chip 1 is read first and written last. */
static void describe_blocks(struct afe_line *line, const uint8_t *frame, size_t len, bool writing)
{
    const size_t n = (len - LTC_COMMAND_SIZE) / LTC_BLOCK_SIZE;
    for (size_t i = 0; i < n; i++) {
        const uint8_t *block = writing ? frame + len - (i + 1) * LTC_BLOCK_SIZE
                                       : frame + LTC_COMMAND_SIZE + i * LTC_BLOCK_SIZE;
        afe_line_text(line, i == 0 ? " chip " : ", chip ");
        afe_line_number(line, (unsigned)i + 1);
        if (is_silent(block)) {
            afe_line_text(line, " silent");
        } else {
            afe_line_text(line, ":");
            afe_line_bytes(line, block, LTC_GROUP_SIZE);
            afe_line_text(line, ltc_pec_follows(block, LTC_GROUP_SIZE) ? "" : " (bad PEC)");
        }
    }
}

static void describe(struct afe_line *line, const struct afe_transaction *transaction, bool is_6813)
{
    const size_t len = transaction->sent_len;
    if (!ltc_is_command(transaction->sent, len)) {
        afe_line_text(line, "wake-up");
        return;
    }
    const struct ltc_command command = ltc_decode(transaction->sent, is_6813);
    const bool writing = command.op == OP_WRITE;
    const bool has_group = writing || command.op == OP_READ;
    describe_command(line, command);
    if (!ltc_pec_follows(transaction->sent, 2)) {
        afe_line_text(line, " (bad PEC)");
    } else if (has_group) {
        describe_blocks(line, writing ? transaction->sent : transaction->received, len, writing);
    } else if (command.op >= OP_PLADC && len > LTC_COMMAND_SIZE) {
        afe_line_text(line, transaction->received[len - 1] != 0 ? ": done" : ": busy");
    }
}

void ltc6811_describe(struct afe_line *line, struct afe_log_context *context,
                      const struct afe_transaction *transaction)
{
    (void)context;
    describe(line, transaction, false);
}

void ltc6813_describe(struct afe_line *line, struct afe_log_context *context,
                      const struct afe_transaction *transaction)
{
    (void)context;
    describe(line, transaction, true);
}

/* The command of a note is the first two bytes of its frame, low byte first. */
static void name_6811_command(struct afe_line *line, uint32_t command)
{
    describe_command(
        line, ltc_decode((const uint8_t[]){(uint8_t)command, (uint8_t)(command >> 8)}, false));
}

static void name_6813_command(struct afe_line *line, uint32_t command)
{
    describe_command(
        line, ltc_decode((const uint8_t[]){(uint8_t)command, (uint8_t)(command >> 8)}, true));
}

const struct afe_explainer ltc6811_explainer = {.name_command = name_6811_command};
const struct afe_explainer ltc6813_explainer = {.name_command = name_6813_command};
