-- Sets up the inverter, then raises its speed in three steps to the first argument.
local target = tonumber(arg[1]) or error("give the speed in rpm")

drive:write("control_mode", "vector")
drive:write("current_limit", 1.5 * drive:read("rated_current"))
print("current limit: " .. drive:read("current_limit") .. " " .. drive:property("current_limit", 100))

for step = 1, 3 do
    drive:write("speed_setpoint", target * step / 3)
    print("speed: " .. drive:read("speed_setpoint") .. " rpm")
end

-- The description's own method guards this variable.
local ok, failure = pcall(drive.write, drive, "control_mode", "V/f")
if not ok then
    print("refused: " .. failure.message)
end
drive:write("speed_setpoint", 0)
