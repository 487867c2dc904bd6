/* The data memory after a reset, from TI's technical reference manual (SLUUBY2B). */
#include "models/afe/bq76952/memory.h"

/* Whatever is not listed is 0. */
static const struct {
    uint16_t address;
    uint8_t size;
    int32_t value;
} defaults[] = {
    {0x91A8, 4, 0x40EF41F2}, /* CC Gain = 7.4768 */
    {0x91AC, 4, 0x4A081C6A}, /* Capacity Gain = 2230042.463 */
    {0x91C6, 2, 64},         /* Coulomb Counter Offset Samples */
    {0x91D4, 2, 0xFFFF},     /* CUV Threshold Override */
    {0x91D6, 2, 0xFFFF},     /* COV Threshold Override */
    {0x91E2, 2, 25390},      /* Int Gain */
    {0x91E4, 2, 3032},       /* Int base offset */
    {0x91E6, 2, 16383},      /* Int Maximum AD */
    {0x91E8, 2, 6379},       /* Int Maximum Temp */
    {0x91EA, 2, -15524},     /* 18K Coeff a1 */
    {0x91EC, 2, 26423},      /* 18K Coeff a2 */
    {0x91EE, 2, -22664},     /* 18K Coeff a3 */
    {0x91F0, 2, 28834},      /* 18K Coeff a4 */
    {0x91F2, 2, 672},        /* 18K Coeff a5 */
    {0x91F4, 2, -371},       /* 18K Coeff b1 */
    {0x91F6, 2, 708},        /* 18K Coeff b2 */
    {0x91F8, 2, -3498},      /* 18K Coeff b3 */
    {0x91FA, 2, 5051},       /* 18K Coeff b4 */
    {0x91FE, 2, 11703},      /* 18K Adc0 */
    {0x9200, 2, -17513},     /* 180K Coeff a1 */
    {0x9202, 2, 25759},      /* 180K Coeff a2 */
    {0x9204, 2, -23593},     /* 180K Coeff a3 */
    {0x9206, 2, 32175},      /* 180K Coeff a4 */
    {0x9208, 2, 2090},       /* 180K Coeff a5 */
    {0x920A, 2, -2055},      /* 180K Coeff b1 */
    {0x920C, 2, 2955},       /* 180K Coeff b2 */
    {0x920E, 2, -3427},      /* 180K Coeff b3 */
    {0x9210, 2, 4385},       /* 180K Coeff b4 */
    {0x9214, 2, 17246},      /* 180K Adc0 */
    {0x922D, 1, 9},          /* Coulomb Counter Deadband */
    {0x9231, 2, 500},        /* Min Blow Fuse Voltage */
    {0x9233, 1, 30},         /* Fuse Blow Timeout */
    {0x9234, 2, 0x2982},     /* Power Config */
    {0x923C, 1, 0x20},       /* SPI Configuration */
    {0x9241, 2, 600},        /* Shutdown Stack Voltage */
    {0x9243, 1, 1},          /* Low V Shutdown Delay */
    {0x9244, 1, 85},         /* Shutdown Temperature */
    {0x9245, 1, 5},          /* Shutdown Temperature Delay */
    {0x9248, 2, 20},         /* Sleep Current */
    {0x924A, 1, 5},          /* Sleep Voltage Time */
    {0x924B, 2, 500},        /* Wake Comparator Current */
    {0x924D, 1, 10},         /* Sleep Hysteresis Time */
    {0x924E, 2, 2000},       /* Sleep Charger Voltage Threshold */
    {0x9250, 2, 200},        /* Sleep Charger PACK-TOS Delta */
    {0x9255, 1, 5},          /* RAM Fail Shutdown Time */
    {0x9257, 2, 0x0414},     /* Unseal Key Step 1 */
    {0x9259, 2, 0x3672},     /* Unseal Key Step 2 */
    {0x925B, 2, 0xFFFF},     /* Full Access Key Step 1 */
    {0x925D, 2, 0xFFFF},     /* Full Access Key Step 2 */
    {0x925F, 2, 0x0002},     /* Protection Configuration */
    {0x9261, 1, 0x88},       /* Enabled Protections A */
    {0x9265, 1, 0x98},       /* CHG FET Protections A */
    {0x9266, 1, 0xD5},       /* CHG FET Protections B */
    {0x9267, 1, 0x56},       /* CHG FET Protections C */
    {0x9269, 1, 0xE4},       /* DSG FET Protections A */
    {0x926A, 1, 0xE6},       /* DSG FET Protections B */
    {0x926B, 1, 0xE2},       /* DSG FET Protections C */
    {0x926D, 2, 0xF800},     /* Default Alarm Mask */
    {0x926F, 1, 0xFC},       /* SF Alert Mask A */
    {0x9270, 1, 0xF7},       /* SF Alert Mask B */
    {0x9271, 1, 0xF4},       /* SF Alert Mask C */
    {0x9273, 2, 50},         /* Body Diode Threshold */
    {0x9275, 1, 50},         /* CUV Threshold */
    {0x9276, 2, 74},         /* CUV Delay */
    {0x9278, 1, 86},         /* COV Threshold */
    {0x9279, 2, 74},         /* COV Delay */
    {0x927B, 1, 2},          /* CUV Recovery Hysteresis */
    {0x927C, 1, 2},          /* COV Recovery Hysteresis */
    {0x927E, 1, 10},         /* COVL Counter Dec Delay */
    {0x927F, 1, 15},         /* COVL Recovery Time */
    {0x9280, 1, 2},          /* OCC Threshold */
    {0x9281, 1, 4},          /* OCC Delay */
    {0x9282, 1, 4},          /* OCD1 Threshold */
    {0x9283, 1, 1},          /* OCD1 Delay */
    {0x9284, 1, 3},          /* OCD2 Threshold */
    {0x9285, 1, 7},          /* OCD2 Delay */
    {0x9287, 1, 2},          /* SCD Delay */
    {0x9288, 2, -200},       /* OCC Recovery Threshold */
    {0x928A, 2, -4000},      /* OCD3 Threshold */
    {0x928C, 1, 2},          /* OCD3 Delay */
    {0x928D, 2, 200},        /* OCD Recovery Threshold */
    {0x9290, 1, 10},         /* OCDL Counter Dec Delay */
    {0x9291, 1, 15},         /* OCDL Recovery Time */
    {0x9292, 2, 200},        /* OCDL Recovery Threshold */
    {0x9294, 1, 5},          /* SCD Recovery Time */
    {0x9296, 1, 10},         /* SCDL Counter Dec Delay */
    {0x9297, 1, 15},         /* SCDL Recovery Time */
    {0x9298, 2, 200},        /* SCDL Recovery Threshold */
    {0x929A, 1, 55},         /* OTC Threshold */
    {0x929B, 1, 2},          /* OTC Delay */
    {0x929C, 1, 50},         /* OTC Recovery */
    {0x929D, 1, 60},         /* OTD Threshold */
    {0x929E, 1, 2},          /* OTD Delay */
    {0x929F, 1, 55},         /* OTD Recovery */
    {0x92A0, 1, 80},         /* OTF Threshold */
    {0x92A1, 1, 2},          /* OTF Delay */
    {0x92A2, 1, 65},         /* OTF Recovery */
    {0x92A3, 1, 85},         /* OTINT Threshold */
    {0x92A4, 1, 2},          /* OTINT Delay */
    {0x92A5, 1, 80},         /* OTINT Recovery */
    {0x92A7, 1, 2},          /* UTC Delay */
    {0x92A8, 1, 5},          /* UTC Recovery */
    {0x92AA, 1, 2},          /* UTD Delay */
    {0x92AB, 1, 5},          /* UTD Recovery */
    {0x92AC, 1, -20},        /* UTINT Threshold */
    {0x92AD, 1, 2},          /* UTINT Delay */
    {0x92AE, 1, -15},        /* UTINT Recovery */
    {0x92AF, 1, 3},          /* Recovery Time */
    {0x92B0, 2, 200},        /* OCC PACK-TOS Delta */
    {0x92B2, 2, 60},         /* HWD Delay */
    {0x92B5, 1, 50},         /* Load Detect Retry Delay */
    {0x92B6, 2, 1},          /* Load Detect Timeout */
    {0x92BA, 2, 250},        /* PTO Charge Threshold */
    {0x92BC, 2, 1800},       /* PTO Delay */
    {0x92BE, 2, 2},          /* PTO Reset */
    {0x92C2, 1, 0x07},       /* Enabled PF C */
    {0x92C4, 1, 0x5F},       /* PF Alert Mask A */
    {0x92C5, 1, 0x9F},       /* PF Alert Mask B */
    {0x92C8, 2, 1500},       /* PF CUDEP Threshold */
    {0x92CA, 1, 2},          /* PF CUDEP Delay */
    {0x92CB, 2, 2200},       /* PF SUV Threshold */
    {0x92CD, 1, 5},          /* PF SUV Delay */
    {0x92CE, 2, 4500},       /* PF SOV Threshold */
    {0x92D0, 1, 5},          /* PF SOV Delay */
    {0x92D1, 2, 500},        /* PF TOS Threshold */
    {0x92D3, 1, 5},          /* PF TOS Delay */
    {0x92D4, 2, 10000},      /* PF SOCC Threshold */
    {0x92D6, 1, 5},          /* PF SOCC Delay */
    {0x92D7, 2, -32000},     /* PF SOCD Threshold */
    {0x92D9, 1, 5},          /* PF SOCD Delay */
    {0x92DA, 1, 65},         /* PF SOT Threshold */
    {0x92DB, 1, 5},          /* PF SOT Delay */
    {0x92DC, 1, 85},         /* PF SOTF Threshold */
    {0x92DD, 1, 5},          /* PF SOTF Delay */
    {0x92DE, 2, 3500},       /* PF VIMR Check Voltage */
    {0x92E0, 2, 10},         /* PF VIMR Max Relax Current */
    {0x92E2, 2, 500},        /* PF VIMR Threshold */
    {0x92E4, 1, 5},          /* PF VIMR Delay */
    {0x92E5, 2, 100},        /* PF VIMR Relax Min Duration */
    {0x92E7, 2, 3700},       /* PF VIMA Check Voltage */
    {0x92E9, 2, 50},         /* PF VIMA Min Active Current */
    {0x92EB, 2, 200},        /* PF VIMA Threshold */
    {0x92ED, 1, 5},          /* PF VIMA Delay */
    {0x92EE, 2, 20},         /* PF CFETF OFF Threshold */
    {0x92F0, 1, 5},          /* PF CFETF OFF Delay */
    {0x92F1, 2, -20},        /* PF DFETF OFF Threshold */
    {0x92F3, 1, 5},          /* PF DFETF OFF Delay */
    {0x92F4, 2, 100},        /* PF VSSF Fail Threshold */
    {0x92F6, 1, 5},          /* PF VSSF Delay */
    {0x92F7, 1, 5},          /* PF 2LVL Delay */
    {0x92F8, 1, 5},          /* PF LFOF Delay */
    {0x92F9, 1, 5},          /* PF HWMX Delay */
    {0x92FD, 1, 0x07},       /* TS1 Config */
    {0x9303, 1, 0x05},       /* DA Configuration */
    {0x9307, 1, 80},         /* CC3 Samples */
    {0x9308, 1, 0x0D},       /* FET Options */
    {0x9309, 1, 0x01},       /* Chg Pump Control */
    {0x930E, 1, 5},          /* Predischarge Timeout */
    {0x930F, 1, 50},         /* Predischarge Stop Delta */
    {0x9310, 2, 100},        /* Dsg Current Threshold */
    {0x9312, 2, 50},         /* Chg Current Threshold */
    {0x9314, 1, 5},          /* Open-Wire Check Time */
    {0x9336, 1, -20},        /* Balance Min Cell Temp */
    {0x9337, 1, 60},         /* Balance Max Cell Temp */
    {0x9338, 1, 70},         /* Balance Max Internal Temp */
    {0x9339, 1, 20},         /* Cell Balance Interval */
    {0x933A, 1, 1},          /* Cell Balance Max Cells */
    {0x933B, 2, 3900},       /* Balance Min Cell V (charge) */
    {0x933D, 1, 40},         /* Balance Min Delta (charge) */
    {0x933E, 1, 20},         /* Balance Stop Delta (charge) */
    {0x933F, 2, 3900},       /* Cell Balance Min Cell V (Relax) */
    {0x9341, 1, 40},         /* Cell Balance Min Delta (Relax) */
    {0x9342, 1, 20},         /* Cell Balance Stop Delta (Relax) */
    {0x9343, 2, 0x0040},     /* Mfg Status Init */
};

void bq_memory_load_defaults(struct bq *bq)
{
    for (size_t i = 0; i < AFE_COUNT(defaults); i++) {
        afe_put(&bq->stored[defaults[i].address - DM_START], defaults[i].size, defaults[i].value);
    }
    /* The plain part is blank here, and the variants are programmed by TI. */
    bq->stored[DM_COMM_TYPE - DM_START] =
        bq->factory_comm_type == COMM_I2C ? 0 : bq->factory_comm_type;
    afe_options_program(bq->options, bq->stored);
}
