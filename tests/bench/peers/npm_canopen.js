// Loads an EDS with npm's canopen.
'use strict';

// Its native add-on is not built, and only block transfers call it.
require.cache[require.resolve('node-crc')] = { loaded: true, exports: {} };
process.exitCode = require('canopen').Eds.fromFile(process.argv[2]).getEntry(0x2000) ? 0 : 1;
