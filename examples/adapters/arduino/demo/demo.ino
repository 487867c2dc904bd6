// Keeps each cell between 2.6 V and 3.65 V, without delays or hysteresis.
#ifdef USE_LTC6811
#include "LTC6811.h"
LTC6811 afe(10);
#else
#include "BQ76952.h"
BQ76952 afe(Wire);
#endif

const byte CHARGE_PIN = 2;
const byte N_DISCHARGE_PIN = 3;
const byte LED_PIN = 13;

uint32_t lastBlink;

void setup()
{
    Serial.begin(115200);
    Serial.println(F("BMS starts"));
    pinMode(CHARGE_PIN, OUTPUT);
    pinMode(N_DISCHARGE_PIN, OUTPUT);
    pinMode(LED_PIN, OUTPUT);
}

void loop()
{
    int millivolts[4] = {};
    bool mayCharge = afe.readCells(millivolts);
    bool mayDischarge = mayCharge;
    for (const int cell : millivolts) {
        mayCharge = mayCharge && cell < 3650;
        mayDischarge = mayDischarge && cell > 2600;
    }
    digitalWrite(CHARGE_PIN, mayCharge);
    digitalWrite(N_DISCHARGE_PIN, !mayDischarge);
    if (millis() - lastBlink >= 1000) {
        lastBlink += 1000;
        digitalWrite(LED_PIN, !digitalRead(LED_PIN));
    }
    delay(100);
}
