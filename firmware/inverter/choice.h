/* The numbers by which a protocol is chosen. They are stored: only add to them. */
#ifndef FIRMWARE_INVERTER_CHOICE_H
#define FIRMWARE_INVERTER_CHOICE_H

/* The first six are numbered as on a Seplos V2 board. */
enum can_choice {
    CAN_SEPLOS = 1,
    CAN_GROWATT,
    CAN_VICTRON,
    CAN_SMA,
    CAN_SOLIS,
    CAN_STUDER,
    CAN_PYLON,
    CAN_DEYE,
    CAN_LUXPOWER,
    CAN_GOODWE,
    CAN_SOFAR,
    N_CAN_CHOICES
};

enum rs485_choice {
    RS485_AUTO,
    RS485_PYLON,
    RS485_PACE,
    RS485_GROWATT,
    RS485_VOLTRONIC,
    RS485_EPEVER,
    RS485_GIVENERGY,
    N_RS485_CHOICES
};

#endif
