// Node 5 by npm's canopen, speaking slcan text on standard input and output.
// The arguments are objects as JSON. Each value that is written is reported on standard error, as JSON too.
'use strict';
const readline = require('readline');

// canopen loads node-crc, a native add-on that needs a compiler at install time. Only block transfers call it.
require.cache[require.resolve('node-crc')] = { loaded: true, exports: {} };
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
device.sdoServer.start();

readline.createInterface({ input: process.stdin, terminal: false }).on('line', (line) => {
    const frame = /^t([0-9A-F]{3})8([0-9A-F]{16})$/.exec(line);
    if (frame)
        device.receive({ id: parseInt(frame[1], 16), data: Buffer.from(frame[2], 'hex') });
    else
        process.stdout.write(/^(C|O|S\d)$/.test(line) ? '\r' : '\x07');
});
console.error('ready');
