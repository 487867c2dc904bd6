// The dongle as a USB device.
import assert from 'node:assert/strict';
import { STALLED } from '../harness/usb-device.mjs';
import { MS } from '../harness/world.mjs';
import { HELLO, QUERY } from '../peers/link.mjs';
import { Rig } from '../peers/rig.mjs';
import { check } from './check.mjs';

const rig = new Rig();
const control = (...request) => rig.world.finish(rig.usb.control(...request));

await check('it enumerates as a serial port with its own names', () => {
  const { device, configuration, strings } = rig.descriptors;
  assert.deepEqual([device[4], device.readUInt16LE(8), device.readUInt16LE(10)], [2, 0x1209, 1]);
  assert.deepEqual([...strings[0]], [4, 3, 0x09, 0x04]);
  assert.equal(strings[device[15]].toString('utf16le', 2), 'packsim dongle');
  const parts = [];
  for (let at = 0; at < configuration.length; at += configuration[at]) {
    parts.push(configuration.subarray(at, at + configuration[at]));
  }
  assert.equal(parts.reduce((sum, part) => sum + part[0], 0), configuration.readUInt16LE(2));
  assert.deepEqual(parts.filter((part) => part[1] === 4).map((part) => part[5]), [2, 10]);
  assert.deepEqual(parts.filter((part) => part[1] === 5).map((part) => [part[2], part[3]]),
    [[0x81, 3], [0x02, 2], [0x82, 2]]);
  rig.world.run(5 * MS);
  assert.deepEqual(rig.heard, []);
});

await check('it answers the standard requests and stalls the rest', () => {
  assert.deepEqual([...control(0x80, 0, 0, 0, 2)], [0, 0]);
  assert.deepEqual([...control(0x80, 8, 0, 0, 1)], [1]);
  assert.deepEqual([...control(0x81, 10, 0, 1, 1)], [0]);
  assert.equal(control(0x80, 6, 0x0200, 0, 64).length, 64);
  for (const request of [[0x80, 6, 0x03ee, 0, 18], [0x80, 6, 0x0f00, 0, 5], [0x00, 9, 2, 0], [0x01, 11, 1, 1],
    [0x82, 0, 0, 0x83, 2], [0x82, 0, 0, 0x01, 2], [0xc0, 1, 0, 0, 4], [0x21, 0x20, 0, 0, [1, 2]]]) {
    assert.equal(control(...request), STALLED, `request ${request}`);
  }
  assert.deepEqual([...control(0xa1, 0x21, 0, 0, 7)], [0x80, 0x25, 0, 0, 0, 0, 8]);
});

await check('a halted endpoint stalls, and restarts at DATA0', () => {
  for (const [endpoint, slot] of [[0x02, 5], [0x82, 4], [0x02, 5], [0x82, 4]]) {
    rig.hello();
    control(0x02, 3, 0, endpoint);
    assert.equal(rig.usb.refusal(slot), STALLED);
    assert.deepEqual([...control(0x82, 0, 0, endpoint, 2)], [1, 0]);
    rig.world.finish(rig.usb.clearHalt(endpoint));
    assert.deepEqual([...control(0x82, 0, 0, endpoint, 2)], [0, 0]);
  }
  assert.equal(rig.hello(5).nonce, 5);
});

await check('nothing is lost while the host does not read, or when a transfer ends on a full packet', () => {
  rig.heard = [];
  rig.usb.reading = false;
  for (let i = 0; i < 16; i++) rig.send(HELLO, [i, 0, 0, 0]); // 16 x 188 bytes are 47 packets
  rig.world.run(10 * MS);
  rig.usb.reading = true;
  rig.world.run(10 * MS);
  assert.deepEqual(rig.all('identity').map(({ nonce }) => nonce), [...Array(16).keys()]);
});

await check('closing the port or resetting the bus ends a case in the safe state', () => {
  rig.start({ chip: 'bq76952', cells: 16 });
  assert.equal(rig.wires.reset.level, 1);
  rig.world.finish(rig.usb.setDtr(false));
  assert.equal(rig.wires.reset.level, 0);

  rig.start({ chip: 'bq76952', cells: 16, reportUs: 1e6 });
  rig.world.run(2 * MS);
  rig.world.finish(rig.usb.reset());
  assert.equal(rig.wires.reset.level, 0);
  assert.deepEqual([...control(0x80, 8, 0, 0, 1)], [0]);
  assert.throws(() => rig.usb.refusal(5), /not enabled/);
  rig.world.finish(rig.usb.enumerate());
  rig.send(QUERY);
  rig.expect('stats');
  assert.deepEqual(rig.all('halted').map(({ cause }) => cause), ['usb lost', 'usb lost']);
});
