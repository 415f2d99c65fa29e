-- Logs numeric variables as CSV, ten times a second. `drivekit watch` does this too; here you can add your own columns.
--   drivekit run servo.eds log.lua --bus sim -- ROWS NAME... > log.csv
local dk = require "drivekit"

local rows = assert(math.tointeger(tonumber(arg[1])), "give the number of rows, then the variables")
local names = {table.unpack(arg, 2)}

---@param text string
---@return string
local function quoted(text)
    return '"' .. text:gsub('"', '""') .. '"'
end

local header = {"seconds"}
for _, name in ipairs(names) do
    local info = drive:info(name)
    header[#header + 1] = quoted(info.unit and ("%s [%s]"):format(info.name, info.unit) or info.name)
end
print(table.concat(header, ","))

local start = dk.now()
for row = 0, rows - 1 do
    dk.sleep(math.max(0, start + row / 10 - dk.now()))
    local cells = {("%.3f"):format(dk.now() - start)}
    for _, name in ipairs(names) do
        cells[#cells + 1] = assert(tonumber(drive:read(name)), name .. " is not a number")
    end
    print(table.concat(cells, ","))
    io.stdout:flush()
end
