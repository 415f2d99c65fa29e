<?xml version="1.0" encoding="UTF-8"?>
<!-- The part of an Infranor Xtrapuls drive that public documents describe. It is not Infranor's file, and has met no
     drive. The product code is not known. The CiA objects are the few that any CiA 402 servo drive is likely to have;
     their units depend on the drive's settings. See docs/infranor.md. -->
<AIP>
  <device formatName="FDCML" formatVersion="1.0" fileName="xtrapuls.xml" fileCreator="drivekit"
          fileCreationDate="2026-12-20" fileModificationDate="2026-12-20" fileVersion="1">
    <DeviceIdentityObject>
      <vendor vendorID="0x82"><const>Infranor</const></vendor>
      <family><const>Xtrapuls</const></family>
      <deviceType><const>Servo drive</const></deviceType>
      <designation><const>XtrapulsPac and Gem</const></designation>
      <orderNumber><const>unknown</const></orderNumber>
      <version><const>unknown</const></version>
    </DeviceIdentityObject>
    <DeviceManagerObject>
      <communicationEntity protocol="CANopen">
        <parameterItemList>
          <parameterItem uniqueID="p_device_type" access="RO"><accessPath>0x1000,0</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="p_device_name" access="RO"><accessPath>0x1008,0</accessPath><datatype>visibleString</datatype></parameterItem>
          <parameterItem uniqueID="p_software_version" access="RO"><accessPath>0x100A,0</accessPath><datatype>visibleString</datatype></parameterItem>
          <parameterItem uniqueID="p_store_parameters" access="RW"><accessPath>0x1010,1</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="p_vendor_id" access="RO"><accessPath>0x1018,1</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="p_product_code" access="RO"><accessPath>0x1018,2</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="p_revision_number" access="RO"><accessPath>0x1018,3</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="p_serial_number" access="RO"><accessPath>0x1018,4</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="p_serial_baud_rate" access="RW"><accessPath>0x2300,0</accessPath><datatype>unsigned16</datatype></parameterItem>
          <parameterItem uniqueID="p_serial_mode" access="RW"><accessPath>0x2301,0</accessPath><datatype>unsigned16</datatype></parameterItem>
          <parameterItem uniqueID="p_file_name" access="RW"><accessPath>0x5F40,0</accessPath><datatype>visibleString</datatype></parameterItem>
          <parameterItem uniqueID="p_file_open" access="WO"><accessPath>0x5F42,1</accessPath><datatype>integer32</datatype></parameterItem>
          <parameterItem uniqueID="p_file_create" access="WO"><accessPath>0x5F42,2</accessPath><datatype>integer32</datatype></parameterItem>
          <parameterItem uniqueID="p_file_close" access="WO"><accessPath>0x5F42,3</accessPath><datatype>integer32</datatype></parameterItem>
          <parameterItem uniqueID="p_file_delete" access="WO"><accessPath>0x5F42,4</accessPath><datatype>integer16</datatype></parameterItem>
          <parameterItem uniqueID="p_file_search" access="RO"><accessPath>0x5F42,5</accessPath><datatype>integer16</datatype></parameterItem>
          <parameterItem uniqueID="p_file_read" access="RO"><accessPath>0x5F48,0</accessPath><datatype>domain</datatype></parameterItem>
          <parameterItem uniqueID="p_file_write" access="WO"><accessPath>0x5F49,0</accessPath><datatype>domain</datatype></parameterItem>
          <parameterItem uniqueID="p_file_list" access="RO"><accessPath>0x5F4A,0</accessPath><datatype>visibleString</datatype></parameterItem>
          <parameterItem uniqueID="p_controlword" access="RW"><accessPath>0x6040,0</accessPath><datatype>unsigned16</datatype></parameterItem>
          <parameterItem uniqueID="p_statusword" access="RO"><accessPath>0x6041,0</accessPath><datatype>unsigned16</datatype></parameterItem>
          <parameterItem uniqueID="p_modes_of_operation" access="RW"><accessPath>0x6060,0</accessPath><datatype>integer8</datatype></parameterItem>
          <parameterItem uniqueID="p_modes_of_operation_display" access="RO"><accessPath>0x6061,0</accessPath><datatype>integer8</datatype></parameterItem>
          <parameterItem uniqueID="p_position_actual_value" access="RO"><accessPath>0x6064,0</accessPath><datatype>integer32</datatype></parameterItem>
          <parameterItem uniqueID="p_velocity_actual_value" access="RO"><accessPath>0x606C,0</accessPath><datatype>integer32</datatype></parameterItem>
          <parameterItem uniqueID="p_target_velocity" access="RW"><accessPath>0x60FF,0</accessPath><datatype>integer32</datatype></parameterItem>
        </parameterItemList>
      </communicationEntity>
    </DeviceManagerObject>
    <DeviceFunctionObject>
      <varTemplateList>
        <varTemplate uniqueID="t_number">
          <classList><class c="OPERATE"/></classList><type t="VT_R8"/><DFOAccess access="RW"/>
        </varTemplate>
        <varTemplate uniqueID="t_setting">
          <classList><class c="OPERATE"/></classList><type t="VT_I4"/><DFOAccess access="RW"/>
        </varTemplate>
        <varTemplate uniqueID="t_hex">
          <classList><class c="OPERATE"/></classList><type t="VT_R8"/><DFOAccess access="RW"/>
          <formatstring str="0x%08X"/>
        </varTemplate>
        <varTemplate uniqueID="t_word">
          <classList><class c="DYNAMIC"/></classList><type t="VT_I4"/><DFOAccess access="RW"/>
          <formatstring str="0x%04X"/>
        </varTemplate>
        <varTemplate uniqueID="t_command">
          <classList><class c="DYNAMIC"/></classList><type t="VT_R8"/><DFOAccess access="RW"/>
        </varTemplate>
        <varTemplate uniqueID="t_text">
          <classList><class c="OPERATE"/></classList><type t="VT_BSTR"/><DFOAccess access="RW"/>
        </varTemplate>
        <varTemplate uniqueID="t_file_text">
          <classList><class c="DYNAMIC"/></classList><type t="VT_BSTR"/><DFOAccess access="RW"/>
        </varTemplate>
        <varTemplate uniqueID="t_file_bytes">
          <classList><class c="DYNAMIC"/></classList><type t="VT_BSTR"/><DFOAccess access="RW"/>
        </varTemplate>
      </varTemplateList>
      <varList>
        <var name="device_type" varTemplate="t_hex">
          <label xml:lang="en">Device type</label>
          <uses ref="p_device_type"/>
        </var>
        <var name="device_name" varTemplate="t_text">
          <label xml:lang="en">Device name</label>
          <uses ref="p_device_name"/>
        </var>
        <var name="software_version" varTemplate="t_text">
          <label xml:lang="en">Software version</label>
          <uses ref="p_software_version"/>
        </var>
        <var name="store_parameters" varTemplate="t_command">
          <label xml:lang="en">Store parameters</label>
          <uses ref="p_store_parameters"/>
          <help xml:lang="en">Write 0x65766173 to save the parameters, as in CiA 301.</help>
        </var>
        <var name="vendor_id" varTemplate="t_hex">
          <label xml:lang="en">Vendor ID</label>
          <uses ref="p_vendor_id"/>
        </var>
        <var name="product_code" varTemplate="t_hex">
          <label xml:lang="en">Product code</label>
          <uses ref="p_product_code"/>
        </var>
        <var name="revision_number" varTemplate="t_hex">
          <label xml:lang="en">Revision number</label>
          <uses ref="p_revision_number"/>
        </var>
        <var name="serial_number" varTemplate="t_number">
          <label xml:lang="en">Serial number</label>
          <uses ref="p_serial_number"/>
        </var>
        <var name="serial_baud_rate" varTemplate="t_setting">
          <label xml:lang="en">Serial baud rate</label>
          <uses ref="p_serial_baud_rate"/>
          <help xml:lang="en">0 is auto-baud, which must not be saved with ASCII mode. The codes of the fixed rates are not known, and the width is assumed.</help>
        </var>
        <var name="serial_mode" varTemplate="t_setting">
          <label xml:lang="en">Serial mode</label>
          <uses ref="p_serial_mode"/>
          <help xml:lang="en">1 is ASCII. Gem Drive Studio needs binary mode, which is assumed to be 0. The width is assumed.</help>
        </var>
        <var name="file_name" varTemplate="t_file_text">
          <label xml:lang="en">File name</label>
          <uses ref="p_file_name"/>
          <help xml:lang="en">The 8.3 name for the next file command. `drivekit files` runs these commands in order.</help>
        </var>
        <var name="file_open" varTemplate="t_command">
          <label xml:lang="en">Open the file for reading</label>
          <uses ref="p_file_open"/>
          <help xml:lang="en">Write its length in bytes.</help>
        </var>
        <var name="file_create" varTemplate="t_command">
          <label xml:lang="en">Create the file</label>
          <uses ref="p_file_create"/>
          <help xml:lang="en">Write its length in bytes.</help>
        </var>
        <var name="file_close" varTemplate="t_command">
          <label xml:lang="en">Close the file</label>
          <uses ref="p_file_close"/>
          <help xml:lang="en">Write 0.</help>
        </var>
        <var name="file_delete" varTemplate="t_command">
          <label xml:lang="en">Delete the file</label>
          <uses ref="p_file_delete"/>
          <help xml:lang="en">Write 0.</help>
        </var>
        <var name="file_search" varTemplate="t_command">
          <label xml:lang="en">Search for the file</label>
          <uses ref="p_file_search"/>
          <help xml:lang="en">-2 wrong name, -1 a file is open, 0 not found, 1 found, 2 corrupted.</help>
        </var>
        <var name="file_read" varTemplate="t_file_bytes">
          <label xml:lang="en">Data from the open file</label>
          <uses ref="p_file_read"/>
        </var>
        <var name="file_write" varTemplate="t_file_bytes">
          <label xml:lang="en">Data for the created file</label>
          <uses ref="p_file_write"/>
        </var>
        <var name="file_list" varTemplate="t_file_text">
          <label xml:lang="en">List of files</label>
          <uses ref="p_file_list"/>
        </var>
        <var name="controlword" varTemplate="t_word">
          <label xml:lang="en">Controlword</label>
          <uses ref="p_controlword"/>
        </var>
        <var name="statusword" varTemplate="t_word">
          <label xml:lang="en">Statusword</label>
          <uses ref="p_statusword"/>
        </var>
        <var name="modes_of_operation" varTemplate="t_number">
          <label xml:lang="en">Modes of operation</label>
          <uses ref="p_modes_of_operation"/>
        </var>
        <var name="modes_of_operation_display" varTemplate="t_number">
          <label xml:lang="en">Modes of operation display</label>
          <uses ref="p_modes_of_operation_display"/>
        </var>
        <var name="position_actual_value" varTemplate="t_number">
          <label xml:lang="en">Position actual value</label>
          <uses ref="p_position_actual_value"/>
        </var>
        <var name="velocity_actual_value" varTemplate="t_number">
          <label xml:lang="en">Velocity actual value</label>
          <uses ref="p_velocity_actual_value"/>
        </var>
        <var name="target_velocity" varTemplate="t_number">
          <label xml:lang="en">Target velocity</label>
          <classList><class c="DYNAMIC"/></classList>
          <uses ref="p_target_velocity"/>
        </var>
      </varList>
    </DeviceFunctionObject>
  </device>
</AIP>
