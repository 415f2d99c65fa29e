// Prints, as JSON, the entries that npm's canopen finds in an EDS.
'use strict';

// canopen loads node-crc, a native add-on that needs a compiler at install time. Only block transfers call it.
require.cache[require.resolve('node-crc')] = { loaded: true, exports: {} };
const { Eds } = require('canopen');

const eds = Eds.fromFile(process.argv[2]);
const entries = {};
for (const object of eds.values()) {
    for (let sub = 0; sub < 256; sub++) {
        const entry = object.subNumber ? object.at(sub) : sub === 0 && object;
        if (!entry)
            continue;
        const { parameterName, dataType, accessType, lowLimit, highLimit, defaultValue } = entry;
        entries[`${object.index},${sub}`] = { parameterName, dataType, accessType, lowLimit, highLimit, defaultValue };
    }
}
console.log(JSON.stringify({ vendor: eds.vendorName, vendorNumber: eds.vendorNumber, entries },
    (key, value) => typeof value === 'bigint' ? String(value) : value));
