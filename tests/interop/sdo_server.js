// Node 5 by npm's canopen, speaking slcan text on standard input and output.
// The arguments are objects as JSON. Each value that is written is reported on standard error, as JSON too.
'use strict';
const assert = require('assert');
const readline = require('readline');

// canopen loads node-crc, a native add-on that needs a compiler at install time. This stands in for it, bit by
// bit with the polynomial that canopen asks for, and answers as node-crc does: with the high byte first.
function crc(bits, reflected, polynomial, polynomialHigh, initial, initialHigh, finalXor, finalXorHigh, data) {
    assert(bits === 16 && !reflected);
    let value = initial;
    for (const byte of data) {
        value ^= byte << 8;
        for (let bit = 0; bit < 8; bit++)
            value = (value << 1 ^ (value & 0x8000 ? polynomial : 0)) & 0xFFFF;
    }
    value ^= finalXor;
    return Buffer.from([value >> 8, value & 0xFF]);
}
assert.equal(crc(16, false, 0x1021, 0, 0, 0, 0, 0, Buffer.from('123456789')).toString('hex'), '31c3');
require.cache[require.resolve('node-crc')] = { loaded: true, exports: { crc } };
const { Device, DataType } = require('canopen');

const device = new Device({ id: 5 });
device.eds.addSdoServerParameter(1, 0x585, 0x605);
for (const { index, type, ...rest } of process.argv.slice(2).map((text) => JSON.parse(text))) {
    const entry = device.eds.addEntry(index, { parameterName: `object ${index}`, dataType: DataType[type], ...rest });
    entry.addListener('update', () => {
        const value = Buffer.isBuffer(entry.value) ? entry.value.toString('hex') : String(entry.value);
        console.error(JSON.stringify({ index, value }));
    });
}

device.addListener('message', ({ id, data }) => {
    process.stdout.write(`t${id.toString(16).padStart(3, '0')}${data.length}${data.toString('hex')}\r`);
});
device.sdoServer.setBlockSize(Number(process.env.BLOCK_SIZE || 127));
device.sdoServer.setBlockInterval(0);
device.sdoServer.start();

readline.createInterface({ input: process.stdin, terminal: false }).on('line', (line) => {
    const frame = /^t([0-9A-F]{3})8([0-9A-F]{16})$/.exec(line);
    if (frame)
        device.receive({ id: parseInt(frame[1], 16), data: Buffer.from(frame[2], 'hex') });
    else
        process.stdout.write(/^(C|O|S\d)$/.test(line) ? '\r' : '\x07');
});
console.error('ready');
