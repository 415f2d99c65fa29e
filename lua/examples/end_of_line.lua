-- An end-of-line test: prints a verdict for each step, and exits with 1 at the first failure.
--   drivekit run servo.eds end_of_line.lua --profile cia402 --bus sim
local cia402 = require "drivekit.cia402"

local axis <close> = cia402.new(drive)

---@param speed integer
local function reach(speed)
    drive:write("target_velocity", speed)
    drive:wait("velocity_actual_value", function(actual) return math.abs(actual - speed) <= 5 end, 5)
end

local steps = {
    {"no fault", function() assert(axis:state() ~= "fault", select(2, axis:fault())) end},
    {"enables", function()
        drive:write("modes_of_operation", 3)
        drive:write("target_velocity", 0)
        axis:enable()
    end},
    {"turns forward", function() reach(200) end},
    {"turns backward", function() reach(-200) end},
    {"quick stop", function() axis:quick_stop() end},
}

for _, step in ipairs(steps) do
    local passed, failure = pcall(step[2])
    print(passed and "PASS " .. step[1] or ("FAIL %s: %s"):format(step[1], failure))
    if not passed then os.exit(1, true) end
end
