-- A barcode scanner and a scale, both played over loopback. For real ones, change `client` and add `bind`.
return {
    version = 1,
    connections = {
        {
            name = "scanner", protocol = "tcp", client = "127.0.0.1", port = 9101,
            mode = "sequence", terminator = "0D", strip = true, timeout_ms = 500,
            address = 0, bytes = 32, status_address = 1000,
        },
        {
            name = "scale", protocol = "udp", client = "127.0.0.1", port = 9102,
            mode = "sequence", terminator = "0D0A", strip = true, timeout_ms = 500,
            address = 100, bytes = 24, max_age_ms = 10000,
        },
    },
}
