-- A scanned code picks the drive's recipe:
--   drivekit run station.xml pick_recipe.lua --bus server:PATH [-- NUMBER_OF_SCANS]

-- Lists, since order matters: the description refuses control_mode while the motor runs, and then nothing is written.
local recipes = {
    ["4006381333931"] = {{"control_mode", "V/f"}, {"current_limit", 3.5}},
    ["4012345678901"] = {{"control_mode", "vector"}, {"current_limit", 5.2}},
}

-- Waits for a scan after number `seen`. Gives its number and code, and whether the code is all that the scanner sent.
local function next_scan(seen)
    while true do
        local number = drive:wait("scans", function(count) return count ~= seen and count ~= 0 end, math.huge)
        local code, size = drive:read("code"), drive:read("code_size")
        if drive:read("scans") == number then return number, code, #code == size end
    end
end

local function apply(recipe)
    for done, setting in ipairs(recipe) do
        local ok, failure = pcall(drive.write, drive, setting[1], setting[2])
        if not ok and (done > 1 or failure.code ~= "method") then error(failure) end
        if not ok then return "nothing written: " .. failure.message end
    end
    return "recipe written"
end

io.stdout:setvbuf("line")
local seen = drive:read("scans") -- what was scanned before the start is not an order
print("ready")
for _ = 1, arg[1] and assert(tonumber(arg[1]), "give the number of scans") or math.maxinteger do
    local code, whole
    seen, code, whole = next_scan(seen)
    local recipe = whole and recipes[code]
    print(("%q: %s"):format(code, recipe and apply(recipe) or "unknown, nothing written"))
end
