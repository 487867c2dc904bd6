/* Firmware that is wrong on its MCU must not pass on an adapter. Each mistake stands beside the
 * right code, which does pass. */
#include "tests/own_firmware/project.h"

#define ADAPTERS   "$(pkg-config --variable=adapters packsim)"
#define WITH(name) " -I" ADAPTERS "/" name " " ADAPTERS "/" name "/*.c* "
#define WIRES                                                                                      \
    "{WIRE_ACTIVE_HIGH, 2, PACKSIM_PIN_CHARGE}, {WIRE_ACTIVE_LOW, 3, PACKSIM_PIN_DISCHARGE},"      \
    "{WIRE_CHIP_SELECT, 4}, {WIRE_SPI_MODE, 0}, {WIRE_SPI_MODE, 3}, {WIRE_END}"

struct mistake {
    const char *right, *wrong;
    const char *report;
};

/* The source calls row(), which runs the code that $ROW picks, so that one build serves all. */
static void check(const char *compiler, const char *file, const char *source,
                  const struct mistake *mistakes, size_t count)
{
    const char *cases = "switch (atoi(getenv(\"ROW\"))) {";
    for (size_t i = 0; i < count; i++) {
        cases = test_format("%s\ncase %zu: { %s } break;\ncase %zu: { %s } break;", cases, 2 * i,
                            mistakes[i].right, 2 * i + 1, mistakes[i].wrong);
    }
    project_install();
    project_scenario("{'expect': 'not fet.discharge', 'for': '0.1 s'}, {'expect': 'fet.charge'}");
    project_build(compiler, file,
                  test_format("#include <stdlib.h>\n%s\nvoid row(void) { %s } }\n", source, cases));
    for (size_t i = 0; i < count; i++) {
        user_runs(0, "ROW=%zu " PLAY, 2 * i);
        assert_contains(user_runs(1, "ROW=%zu " PLAY, 2 * i + 1).out, mistakes[i].report);
    }
}

static const struct mistake of_sketches[] = {
    {"digitalWrite(2, HIGH); pinMode(2, OUTPUT);", "digitalWrite(2, HIGH);",
     "pin 2 (PA2 of an STM32) was written but is not an output"},
    {"on();", "on(); pinMode(2, INPUT);", "fet.charge = off"},
    {"on(); digitalWrite(3, HIGH); pinMode(3, OUTPUT);", "on(); pinMode(3, OUTPUT);",
     "fet.discharge = on"},
    {"on(); Wire.begin(8, 9, 0); Wire.requestFrom(8, 1);", "on(); Wire.requestFrom(8, 1);",
     "Wire is used before Wire.begin()"},
    {"on(); SPI.begin(); SPI.transfer(0);", "on(); SPI.begin(); SPI.end(); SPI.transfer(0);",
     "SPI is used before SPI.begin(), or after SPI.end()"},
    {"on(); send(SPI_MODE3); SPI.setDataMode(SPI_MODE1); SPI.transfer(0);",
     "on(); send(SPI_MODE1);", "the AFE is spoken to in SPI mode 1"},
};

START_TEST(a_sketch_must_set_up_its_pins_and_buses)
{
    check("g++ -DARDUINO_ARCH_STM32 " ADAPTERS "/wires.c" WITH("arduino"), "sketch.cpp",
          "#include <SPI.h>\n#include <Wire.h>\n"
          "const wire wires[] = {{WIRE_STRICT}, " WIRES "};\n"
          "void on() { pinMode(PA2, OUTPUT); digitalWrite(PA2, HIGH); }\n"
          "void send(int mode) {\n"
          "    SPI.begin(); SPI.beginTransaction(SPISettings(1000000, MSBFIRST, mode));\n"
          "    pinMode(4, OUTPUT); SPI.transfer(0); digitalWrite(4, HIGH);\n"
          "}\n"
          "void row();\n"
          "void setup() { Serial.setTx(PA9); Wire.setSDA(PB7); row(); }\n"
          "void loop() { delay(10); }",
          of_sketches, COUNT_OF(of_sketches));
}

static const struct mistake of_hal_code[] = {
    {"HAL_Init(); on();", "HAL_Init(); HAL_GPIO_WritePin(GPIOA, GPIO_PIN_2, 1);",
     "pin 2 (PA2 of an STM32) was written but is not an output"},
    {"HAL_Init(); on();", "HAL_Init(); on(); HAL_GPIO_DeInit(GPIOA, GPIO_PIN_2);",
     "fet.charge = off"},
    {"HAL_Init(); HAL_Delay(1); on();", "HAL_Delay(1); on();", "no tick comes before HAL_Init"},
    {"HAL_Init(); __disable_irq(); __set_PRIMASK(0); HAL_Delay(1); on();",
     "HAL_Init(); __disable_irq(); HAL_Delay(1); on();", "no tick comes after __disable_irq"},
    {"HAL_Init(); HAL_SuspendTick(); HAL_ResumeTick(); HAL_Delay(1); on();",
     "HAL_Init(); HAL_SuspendTick(); HAL_Delay(1); on();", "no tick comes after HAL_SuspendTick"},
    {"HAL_Init(); on(); send(SPI_PHASE_2EDGE);", "HAL_Init(); on(); send(SPI_PHASE_1EDGE);",
     "the AFE is spoken to in SPI mode 2"},
    {"HAL_Init(); on(); send(SPI_PHASE_2EDGE);",
     "HAL_Init(); on(); role = 0; send(SPI_PHASE_2EDGE);", "set Init.Mode to SPI_MODE_MASTER"},
    /* An STM32F4 starts at 16 MHz, and the least prescaler is 2. */
    {"HAL_Init(); on(); send(SPI_PHASE_2EDGE);", "HAL_Init(); send(SPI_PHASE_2EDGE);",
     "runs at 8000000 Hz from the reset clock"},
    {"HAL_Init(); CoreDebug->DEMCR = 1 << 24; DWT->CTRL = 1; while (DWT->CYCCNT < 99) {} on();",
     "HAL_Init(); DWT->CTRL = 1; while (DWT->CYCCNT < 99) {} on();", "DWT->CYCCNT stands still"},
};

START_TEST(hal_code_must_set_up_its_pins_and_keep_its_tick)
{
    check("cc " ADAPTERS "/wires.c" WITH("stm32"), "bms.c",
          "#include <stm32f4xx.h>\n"
          "const struct wire wires[] = {" WIRES "};\n"
          "void make_output(int pin) {\n"
          "    HAL_GPIO_Init(GPIOA, &(GPIO_InitTypeDef){pin, GPIO_MODE_OUTPUT_PP});\n"
          "}\n"
          "void on(void) { HAL_GPIO_TogglePin(GPIOA, GPIO_PIN_2); make_output(GPIO_PIN_2); }\n"
          "int role = SPI_MODE_MASTER;\n"
          "void send(int phase) {\n"
          "    SPI_HandleTypeDef spi = {.Instance = SPI2, .Init.Mode = role};\n"
          "    spi.Init.CLKPolarity = SPI_POLARITY_HIGH; spi.Init.CLKPhase = phase;\n"
          "    HAL_SPI_Init(&spi); make_output(GPIO_PIN_4); HAL_SPI_Transmit(&spi, \"\", 1, 9);\n"
          "}\n"
          "void row(void);\n"
          "int main(void) { row(); for (;;) HAL_Delay(10); }\n"
          "STM32_FIRMWARE(main);",
          of_hal_code, COUNT_OF(of_hal_code));
}

static const struct mistake of_threads[] = {
    {"osKernelInitialize(); osThreadNew(on, 0, 0);", "osThreadNew(on, 0, 0);",
     "osKernelInitialize must come first"},
    {"osThreadDef(a, (os_pthread)on, osPriorityNormal, 0, 128); osThreadCreate(osThread(a), 0);",
     "osKernelInitialize(); osThreadNew(on, \"and return\", 0);", "returned from its function"},
    {"osKernelInitialize(); with.stack_mem = stack; osThreadNew(on, 0, &with);",
     "osKernelInitialize(); osThreadNew(on, 0, &with);", "cb_mem and stack_mem only together"},
    {"allocate(0); packsim_pin_write(PACKSIM_PIN_CHARGE, 1);",
     "packsim_timer_start(packsim_timer_create(allocate, 0), 0, 0);",
     "it called pvPortMalloc where only the FromISR calls are allowed"},
    {"allocate(0); packsim_pin_write(PACKSIM_PIN_CHARGE, !*(char *)pvPortCalloc(1, 1));",
     "allocate(0); packsim_pin_write(PACKSIM_PIN_CHARGE, !*(char *)pvPortMalloc(1));",
     "fet.charge = off"},
};

START_TEST(threads_must_keep_the_rules_of_freertos)
{
    check("cc -I" ADAPTERS "/rtos/demo" WITH("rtos"), "bms.c",
          "#include <cmsis_os.h>\n"
          "StaticTask_t room; uint32_t stack[128];\n"
          "osThreadAttr_t with = {.cb_mem = &room, .cb_size = sizeof room, .stack_size = 512};\n"
          "void on(void *returns) {\n"
          "    packsim_pin_write(PACKSIM_PIN_CHARGE, 1); if (!returns) osThreadExit();\n"
          "}\n"
          "void nap(void *unused) { for (;;) osDelay(10); }\n"
          "void allocate(void *unused) { vPortFree(pvPortMalloc(1)); }\n"
          "void row(void);\n"
          "void start(void) { row(); xTaskCreate(nap, \"\", 128, 0, 1, 0); osKernelStart(); }\n"
          "PACKSIM_FIRMWARE(start);",
          of_threads, COUNT_OF(of_threads));
}

/* Lowest bit first, 0x487D is BE 12 on the wire, which writes 12 to 0x3E. */
START_TEST(a_sketch_sends_its_bits_in_the_order_that_it_asks_for)
{
    project_install();
    project_scenario("{'expect': 'not fet.charge', 'for': '0.1 s'}");
    project_build("g++ " ADAPTERS "/wires.c" WITH("arduino"), "sketch.cpp",
                  "#include <SPI.h>\nconst wire wires[] = {" WIRES "};\n"
                  "void setup() {\n"
                  "    SPI.setBitOrder(LSBFIRST);\n"
                  "    digitalWrite(4, LOW); SPI.transfer16(0x487D); digitalWrite(4, HIGH);\n"
                  "}\n"
                  "void loop() { delay(10); }\n");
    assert_contains(user_runs(0, PLAY "--afe bq76952 --bus-log log >out; cat log").out,
                    "write Subcommand 12");
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_sketch_must_set_up_its_pins_and_buses);
    tcase_add_test(tests, hal_code_must_set_up_its_pins_and_keep_its_tick);
    tcase_add_test(tests, threads_must_keep_the_rules_of_freertos);
    tcase_add_test(tests, a_sketch_sends_its_bits_in_the_order_that_it_asks_for);
}
