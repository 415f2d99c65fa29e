-- The DRIVECOM and CiA 402 state machine. Each call waits for the drive, and raises an error if it does not follow.
local dk = require "drivekit"

---@alias drivekit.cia402.State
---| "not_ready" | "switch_on_disabled" | "ready" | "switched_on"
---| "enabled" | "quick_stop" | "fault_reaction" | "fault"

local DEFAULT_TIMEOUT = 5
local DISABLE_VOLTAGE, QUICK_STOP, SHUTDOWN, SWITCH_ON, ENABLE, FAULT_RESET = 0x00, 0x02, 0x06, 0x07, 0x0F, 0x80
local TARGET_REACHED = 1 << 10

---@type {[1]: integer, [2]: integer, [3]: drivekit.cia402.State}[] mask, value, state
local STATES = {
    {0x4F, 0x00, "not_ready"}, {0x4F, 0x40, "switch_on_disabled"}, {0x6F, 0x21, "ready"}, {0x6F, 0x23, "switched_on"},
    {0x6F, 0x27, "enabled"}, {0x6F, 0x07, "quick_stop"}, {0x4F, 0x0F, "fault_reaction"}, {0x4F, 0x08, "fault"},
}

-- The command that leads from each state towards "enabled".
local TOWARDS_ENABLED = {
    quick_stop = DISABLE_VOLTAGE, switch_on_disabled = SHUTDOWN, ready = SWITCH_ON, switched_on = ENABLE,
}

-- By a fault code's first hex digit, for a description that has no texts.
local FAULT_GROUPS = {
    [1] = "generic fault", [2] = "current", [3] = "voltage", [4] = "temperature", [5] = "hardware", [6] = "software",
    [7] = "added module", [8] = "monitoring", [9] = "external", [15] = "added function or vendor-specific",
}

---@class drivekit.cia402.Options
---@field control? string the control word's variable (default: the one at 0x6040)
---@field status? string the status word's (0x6041)
---@field error_code? string the fault code's (0x603F)
---@field bits? integer added to the command that enables, such as 0x70 for a velocity mode's ramp

---@class drivekit.cia402.Axis
---@field drive drivekit.Drive
---@field private options drivekit.cia402.Options
local Axis = {}
Axis.__index = Axis

local cia402 = {}

---@param word integer a status word
---@return drivekit.cia402.State? state nil for a pattern that the standard does not have
function cia402.decode(word)
    for _, row in ipairs(STATES) do
        if word & row[1] == row[2] then return row[3] end
    end
    return nil
end

---Sends nothing. As a `<close>` variable, the axis is disabled when its block ends, however that happens.
---@param drive drivekit.Drive
---@param options? drivekit.cia402.Options
---@return drivekit.cia402.Axis
function cia402.new(drive, options)
    local settings = {control = "0x6040,0", status = "0x6041,0", error_code = "0x603F,0", bits = 0}
    for key, value in pairs(options or {}) do
        if settings[key] == nil then dk.error("usage", ("cia402.new has no option %q"):format(key)) end
        settings[key] = value
    end
    for _, role in ipairs {"control", "status"} do
        if not drive:has(settings[role]) then
            dk.error("name", ("the description has no %s word at %s"):format(role, settings[role]))
        end
    end
    return setmetatable({drive = drive, options = settings}, Axis)
end

---@return drivekit.cia402.State|"unknown" state
---@return integer word the status word
function Axis:state()
    local word = self.drive:read(self.options.status) & 0xFFFF
    return cia402.decode(word) or "unknown", word
end

---@return integer? code nil where the description has no fault code
---@return string text
function Axis:fault()
    local name = self.options.error_code
    if not self.drive:has(name) then return nil, "no fault code is described" end
    local code = self.drive:read(name) & 0xFFFF
    local text = code == 0 and "no fault code" or FAULT_GROUPS[code >> 12] or "unknown fault"
    for _, entry in ipairs(self.drive:info(name).enum or {}) do
        if entry.value == code and entry.label then text = entry.label end
    end
    return code, ("0x%04X %s"):format(code, text)
end

---@param axis drivekit.cia402.Axis
---@param word integer
local function command(axis, word)
    axis.drive:write(axis.options.control, word)
end

---@param state string
---@return boolean
local function is_fault(state)
    return state == "fault" or state == "fault_reaction"
end

---Calls `step` with each state until it returns true.
---@param axis drivekit.cia402.Axis
---@param doing string
---@param timeout? number seconds
---@param step fun(state: string, word: integer): boolean?
local function follow(axis, doing, timeout, step)
    timeout = timeout or DEFAULT_TIMEOUT
    local deadline = dk.now() + timeout
    while true do
        local state, word = axis:state()
        if step(state, word) then return end
        if dk.now() >= deadline then
            local cause = is_fault(state) and ": " .. select(2, axis:fault()) or ""
            dk.error("timeout", ("the drive did not %s within %g s; its state is %s (status word 0x%04X)%s")
                :format(doing, timeout, state, word, cause))
        end
        dk.sleep(0.005)
    end
end

---Goes to "enabled". The motor then follows whatever setpoint the drive holds, so set that first. A fault is not reset.
---@param timeout? number seconds (default 5)
function Axis:enable(timeout)
    local sent
    local done, failure = pcall(follow, self, "enable", timeout, function(state)
        if is_fault(state) then
            dk.error("refused", "the drive cannot be enabled while it has a fault: " .. select(2, self:fault()))
        end
        local word = TOWARDS_ENABLED[state]
        if word and word ~= sent then
            sent = word
            command(self, word == ENABLE and word | self.options.bits or word)
        end
        return state == "enabled"
    end)
    if done then return end
    -- A command that is left standing could start the motor later, when the power comes.
    if sent then pcall(command, self, DISABLE_VOLTAGE) end
    error(failure, 0)
end

---Stops as the drive's "disable operation" option says, then switches the power stage off.
---@param timeout? number seconds (default 5)
function Axis:disable(timeout)
    -- Also where the status word cannot be read, the drive must be told to stop.
    local known, state = pcall(self.state, self)
    if not known or state == "enabled" then
        command(self, known and SWITCH_ON or QUICK_STOP)
        follow(self, "stop", timeout, function(now) return now ~= "enabled" end)
    end
    follow(self, "finish its quick stop", timeout, function(now, word)
        return now ~= "quick_stop" or word & TARGET_REACHED ~= 0
    end)
    command(self, DISABLE_VOLTAGE)
    follow(self, "switch off", timeout, function(now)
        return now == "switch_on_disabled" or now == "not_ready" or is_fault(now)
    end)
end

---Stops on the quick-stop ramp. The drive's option decides whether it then stays powered.
---@param timeout? number seconds (default 5)
function Axis:quick_stop(timeout)
    command(self, QUICK_STOP)
    follow(self, "finish its quick stop", timeout, function(state, word)
        if is_fault(state) then
            dk.error("refused", "the drive has a fault, so its fault reaction applies: " .. select(2, self:fault()))
        end
        return state == "switch_on_disabled" or state == "not_ready"
            or (state == "quick_stop" and word & TARGET_REACHED ~= 0)
    end)
end

---Leaves the drive disabled. It does nothing to a drive without a fault.
---@param timeout? number seconds (default 5)
function Axis:fault_reset(timeout)
    local sent = false
    local done, failure = pcall(follow, self, "leave its fault", timeout, function(state)
        if state == "fault" and not sent then
            sent = true
            command(self, DISABLE_VOLTAGE)
            command(self, FAULT_RESET)
        end
        return not is_fault(state)
    end)
    if not done then
        if sent then pcall(command, self, DISABLE_VOLTAGE) end
        error(failure, 0)
    end
    if sent then command(self, DISABLE_VOLTAGE) end
end

function Axis:__close()
    self:disable()
end

return cia402
