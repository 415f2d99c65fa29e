<?xml version="1.0" encoding="UTF-8"?>
<!-- A made-up pump drive on Modbus: both kinds of register, both word orders, and a text. -->
<AIP>
  <device formatName="FDCML" formatVersion="1.0" fileName="pump.xml" fileCreator="Example Drives"
          fileCreationDate="2026-12-20" fileModificationDate="2026-12-20" fileVersion="1">
    <DeviceIdentityObject>
      <vendor><const>Example Drives</const></vendor>
      <family><const>EX</const></family>
      <deviceType><const>Pump drive</const></deviceType>
      <designation><const>EX20</const></designation>
      <orderNumber><const>EX20-01</const></orderNumber>
      <version><const>1.0</const></version>
    </DeviceIdentityObject>

    <DeviceManagerObject>
      <propertyList><property group="Modbus" name="wordOrder" value="low-first"/></propertyList>
      <communicationEntity protocol="Modbus">
        <parameterItemList>
          <parameterItem uniqueID="p_frequency" access="RW">
            <accessPath>holding:0</accessPath><datatype>unsigned16</datatype>
            <range><minVal>0</minVal><maxVal>6000</maxVal></range>
          </parameterItem>
          <parameterItem uniqueID="p_volume" access="RW">
            <accessPath>holding:1</accessPath><datatype>integer32</datatype>
          </parameterItem>
          <parameterItem uniqueID="p_gain" access="RW">
            <accessPath>holding:3</accessPath><datatype>float32</datatype>
            <property name="wordOrder" value="high-first"/>
          </parameterItem>
          <parameterItem uniqueID="p_tag" access="RW">
            <accessPath>holding:5</accessPath><datatype length="8">visibleString</datatype>
          </parameterItem>
          <parameterItem uniqueID="p_temperature" access="RO">
            <accessPath>input:0</accessPath><datatype>integer8</datatype><const>-5</const>
          </parameterItem>
        </parameterItemList>
      </communicationEntity>
    </DeviceManagerObject>

    <DeviceFunctionObject>
      <varTemplateList>
        <varTemplate uniqueID="t_number">
          <classList><class c="OPERATE"/></classList><type t="VT_R8"/><DFOAccess access="RW"/>
        </varTemplate>
        <varTemplate uniqueID="t_text">
          <classList><class c="OPERATE"/></classList><type t="VT_BSTR"/><DFOAccess access="RW"/>
        </varTemplate>
      </varTemplateList>
      <varList>
        <var name="frequency" varTemplate="t_number">
          <label xml:lang="en">Frequency setpoint</label><uses ref="p_frequency"/>
          <unit>Hz</unit><scalingFactor>0.01</scalingFactor>
        </var>
        <var name="volume" varTemplate="t_number">
          <label xml:lang="en">Volume to pump</label><uses ref="p_volume"/><unit>l</unit>
        </var>
        <var name="gain" varTemplate="t_number">
          <label xml:lang="en">Pressure gain</label><uses ref="p_gain"/>
        </var>
        <var name="tag" varTemplate="t_text">
          <label xml:lang="en">Plant tag</label><uses ref="p_tag"/>
        </var>
        <var name="temperature" varTemplate="t_number">
          <label xml:lang="en">Heat sink temperature</label><uses ref="p_temperature"/>
          <DFOAccess access="RO"/><unit>°C</unit>
        </var>
      </varList>
    </DeviceFunctionObject>
  </device>
</AIP>
