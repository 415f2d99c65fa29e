-- Turns the motor in profile velocity mode, and stops it, also after an error or Ctrl-C.
--   drivekit run servo.eds spin.lua --profile cia402 --bus sim -- SPEED [SECONDS]
local dk = require "drivekit"
local cia402 = require "drivekit.cia402"

local speed = assert(tonumber(arg[1]), "give the speed, in the drive's units")
local axis <close> = cia402.new(drive)
drive:write("modes_of_operation", 3)
drive:write("target_velocity", 0)
axis:enable()

drive:write("target_velocity", speed)
drive:wait("velocity_actual_value", function(actual) return math.abs(actual - speed) <= math.abs(speed) / 50 end, 10)
print("turning at " .. drive:text("velocity_actual_value"))
dk.sleep(tonumber(arg[2]) or 1)

drive:write("target_velocity", 0)
drive:wait("velocity_actual_value", function(actual) return math.abs(actual) <= math.abs(speed) / 50 end, 10)
print("stopped")
