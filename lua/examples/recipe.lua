-- Gives several drives the same settings. This one runs in a stock interpreter:
--   lua5.4 recipe.lua servo.eds socketcan:can0 1 2 3
local dk = require "drivekit"

-- A list, since the order of writes can matter.
local recipe = {{"profile_acceleration", 2000}, {"profile_deceleration", 2500}, {"max_torque", 80}}

assert(#arg >= 3, "give the description, the bus and the nodes")
local description <close> = dk.load(arg[1], {profile = "cia402"})
local bus <close> = dk.bus(arg[2], {description = description})

local failures = 0
for _, node in ipairs {table.unpack(arg, 3)} do
    local done, failure = pcall(function()
        local axis <close> = bus:drive(description, {node = tonumber(node)})
        for _, setting in ipairs(recipe) do axis:write(setting[1], setting[2]) end
    end)
    print(("node %s: %s"):format(node, done and "done" or failure))
    failures = failures + (done and 0 or 1)
end
os.exit(failures == 0, true)
