std = "lua54"
max_line_length = 120
-- What `drivekit run` and the method sandbox provide.
read_globals = {"drive", "OPC_DriveServer", "DS_DriveInstance", "strPath2Drive"}
