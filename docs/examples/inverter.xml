<?xml version="1.0" encoding="UTF-8"?>
<!-- A made-up inverter: units and scales, constant and computed limits, lists, menus and methods. -->
<AIP>
  <device formatName="FDCML" formatVersion="1.0" fileName="inverter.xml" fileCreator="Example Drives"
          fileCreationDate="2026-12-20" fileModificationDate="2026-12-20" fileVersion="1">
    <DeviceIdentityObject>
      <vendor vendorID="0x1234"><const>Example Drives</const></vendor>
      <family><const>EX</const></family>
      <deviceType><const>Frequency inverter</const></deviceType>
      <designation deviceID="0x100"><const>EX100</const></designation>
      <orderNumber><const>EX100-04</const></orderNumber>
      <version><const>1.0</const></version>
    </DeviceIdentityObject>

    <!-- What the drive holds, as it is on the wire. -->
    <DeviceManagerObject>
      <communicationEntity protocol="DRIVECOM">
        <parameterItemList>
          <parameterItem uniqueID="p_rated" access="RO">
            <accessPath>0x2000,1</accessPath><datatype>unsigned16</datatype>
          </parameterItem>
          <parameterItem uniqueID="p_limit" access="RW">
            <accessPath>0x2000,2</accessPath><datatype>unsigned16</datatype>
          </parameterItem>
          <parameterItem uniqueID="p_mode" access="RW">
            <accessPath>0x2001,0</accessPath><datatype>unsigned8</datatype>
          </parameterItem>
          <parameterItem uniqueID="p_heat" access="RO">
            <accessPath>0x2002,0</accessPath><datatype>unsigned8</datatype>
          </parameterItem>
          <parameterItem uniqueID="p_status" access="RO">
            <accessPath>0x6041,0</accessPath><datatype>unsigned16</datatype>
          </parameterItem>
          <parameterItem uniqueID="p_speed" access="RW">
            <accessPath>0x6042,0</accessPath><datatype>integer16</datatype>
          </parameterItem>
        </parameterItemList>
      </communicationEntity>
    </DeviceManagerObject>

    <!-- What users see. -->
    <DeviceFunctionObject>
      <varTemplateList>
        <varTemplate uniqueID="t_plain">
          <classList><class c="OPERATE"/></classList>
          <type t="VT_I4"/>
          <DFOAccess access="RW"/>
        </varTemplate>
        <varTemplate uniqueID="t_current">
          <classList><class c="OPERATE"/></classList>
          <type t="VT_R8"/>
          <DFOAccess access="RW"/>
          <unit>A</unit>
          <formatstring str="%.1f"/>
          <scalingFactor>0.1</scalingFactor>
        </varTemplate>
      </varTemplateList>
      <varList>
        <var name="status" varTemplate="t_plain">
          <label xml:lang="en">Status word</label>
          <label xml:lang="de">Statuswort</label>
          <classList><class c="DYNAMIC"/></classList>
          <type t="VT_I4" enum="bit_enumerated" enum_ref="e_status"/>
          <uses ref="p_status"/>
          <DFOAccess access="RO"/>
          <defaultvalue>1</defaultvalue>
        </var>
        <var name="speed_setpoint" varTemplate="t_plain">
          <label xml:lang="en">Speed setpoint</label>
          <label xml:lang="de">Drehzahlsollwert</label>
          <uses ref="p_speed"/>
          <limits><minval val="-3000"/><maxval val="3000"/></limits>
          <unit>rpm</unit>
        </var>
        <var name="heatsink" varTemplate="t_plain">
          <label xml:lang="en">Heat sink temperature</label>
          <label xml:lang="de">Kühlkörpertemperatur</label>
          <classList><class c="DYNAMIC"/></classList>
          <uses ref="p_heat"/>
          <DFOAccess access="RO"/>
          <limits><minval val="-40"/><maxval val="215"/></limits>
          <unit>°C</unit>
          <postReadFunc ref="m_celsius"/>
        </var>
        <var name="rated_current" varTemplate="t_current">
          <label xml:lang="en">Rated current</label>
          <label xml:lang="de">Nennstrom</label>
          <uses ref="p_rated"/>
          <DFOAccess access="RO"/>
          <defaultvalue>4.2</defaultvalue>
        </var>
        <var name="current_limit" varTemplate="t_current">
          <label xml:lang="en">Current limit</label>
          <label xml:lang="de">Stromgrenze</label>
          <uses ref="p_limit"/>
          <limits funcRef="m_current_range"/>
          <defaultvalue>4.2</defaultvalue>
        </var>
        <var name="control_mode" varTemplate="t_plain">
          <label xml:lang="en">Control mode</label>
          <label xml:lang="de">Regelungsart</label>
          <type t="VT_UI1" enum="enumerated" enum_ref="e_mode"/>
          <uses ref="p_mode"/>
          <preWriteFunc ref="m_only_when_stopped"/>
        </var>
      </varList>
      <varEnumList>
        <enum name="e_status">
          <enumEntry value="0"><label xml:lang="en">ready</label></enumEntry>
          <enumEntry value="2"><label xml:lang="en">enabled</label></enumEntry>
          <enumEntry value="3"><label xml:lang="en">fault</label></enumEntry>
        </enum>
        <enum name="e_mode">
          <enumEntry value="0"><label xml:lang="en">V/f</label></enumEntry>
          <enumEntry value="1"><label xml:lang="en">vector</label></enumEntry>
        </enum>
      </varEnumList>
      <menuList>
        <menu uniqueID="main">
          <label xml:lang="en">Drive</label>
          <label xml:lang="de">Antrieb</label>
          <m_entry kind="var" ref="status"/>
          <m_entry kind="var" ref="speed_setpoint"/>
          <m_entry kind="var" ref="heatsink"/>
          <m_entry kind="menu" ref="motor"/>
        </menu>
        <menu uniqueID="motor">
          <label xml:lang="en">Motor</label>
          <m_entry kind="var" ref="rated_current"/>
          <m_entry kind="var" ref="current_limit"/>
          <m_entry kind="var" ref="control_mode"/>
        </menu>
      </menuList>
      <methodList>
        <method uniqueID="m_current_range" lang="LUA"><![CDATA[
          return 0, 1.5 * drive:read("rated_current")
        ]]></method>
        <method uniqueID="m_only_when_stopped" lang="LUA"><![CDATA[
          if drive:read("speed_setpoint") ~= 0 then error("set the speed to 0 first") end
        ]]></method>
        <method uniqueID="m_celsius" lang="LUA"><![CDATA[
          local name, value = ...
          return value - 40
        ]]></method>
      </methodList>
    </DeviceFunctionObject>
  </device>
</AIP>
