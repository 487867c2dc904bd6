/* The SH367309's transactions, in words. */
#include "models/afe/sh367309/describe.h"

#include "models/afe/crc8.h"
#include "models/afe/sh367309/sh367309.h"

const struct afe_register sh367309_names[] = {
    {0x00, 1, 2, "SCONF"},
    {0x02, 2, 1, "OVT_LDRT_OV"},
    {0x04, 2, 1, "UVT_OVR"},
    {0x06, 1, 1, "UV"},
    {0x07, 1, 1, "UVR"},
    {0x08, 1, 1, "BALV"},
    {0x09, 1, 1, "PREV"},
    {0x0A, 1, 1, "L0V"},
    {0x0B, 1, 1, "PFV"},
    {0x0C, 1, 2, "OCD"},
    {0x0E, 1, 1, "SC"},
    {0x0F, 1, 1, "OCC"},
    {0x10, 1, 1, "CHS_MOST_OCRT_PFT"},
    {0x11, 1, 1, "OTC"},
    {0x12, 1, 1, "OTCR"},
    {0x13, 1, 1, "UTC"},
    {0x14, 1, 1, "UTCR"},
    {0x15, 1, 1, "OTD"},
    {0x16, 1, 1, "OTDR"},
    {0x17, 1, 1, "UTD"},
    {0x18, 1, 1, "UTDR"},
    {0x19, 1, 1, "TR"},
    {0x40, 1, 1, "CONF"},
    {0x41, 1, 1, "BALANCEH"},
    {0x42, 1, 1, "BALANCEL"},
    {0x43, 1, 3, "BSTATUS"},
    {0x46, 2, 3, "TEMP"},
    {0x4C, 2, 1, "CUR"},
    {0x4E, 2, 16, "CELL"},
    {0x6E, 2, 1, "CADCD"},
    {0x70, 1, 2, "BFLAG"},
    {0x72, 1, 1, "RSTSTAT"},
    {0xEA, 1, 1, "RESET"},
    {0, 0, 0, NULL},
};

void sh367309_describe(struct afe_line *line, struct afe_log_context *context,
                       const struct afe_transaction *transaction)
{
    const uint8_t *sent = transaction->sent;
    const uint8_t address_byte = SH367309_I2C_ADDRESS << 1;
    (void)context;
    if (transaction->i2c_address != SH367309_I2C_ADDRESS) {
        return;
    }
    uint8_t crc = afe_crc8(afe_crc8_add(0, address_byte), sent, transaction->sent_len);
    if (transaction->sent_len == 3 && transaction->received_len == 0) {
        afe_line_text(line, "write");
        afe_line_registers(line, sh367309_names, sent[0], sent + 1, 1, 1);
        afe_line_text(line, crc != 0 ? " (bad CRC)" : "");
    } else if (transaction->sent_len == 2 && transaction->received_len > 0) {
        const bool whole = transaction->received_len > sent[1];
        const size_t count = whole ? sent[1] : transaction->received_len;
        crc = afe_crc8(afe_crc8_add(crc, address_byte | 1), transaction->received, count);
        afe_line_text(line, "read");
        afe_line_registers(line, sh367309_names, sent[0], transaction->received, count, 1);
        afe_line_text(line, !whole                                ? " (no CRC)"
                            : crc != transaction->received[count] ? " (bad CRC)"
                                                                  : "");
    }
}
