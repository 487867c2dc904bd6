// rp2040js, from the build folder into which `make test-hil` installs it.
import { createRequire } from 'node:module';
import path from 'node:path';

export const BUILD = path.resolve(process.env.BUILD ?? 'build');
export const { GPIOPinState, RP2040, RPPIO } = createRequire(`${BUILD}/emulator/`)('rp2040js');
