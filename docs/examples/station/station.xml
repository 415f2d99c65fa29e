<?xml version="1.0" encoding="UTF-8"?>
<!-- The inverter, with the scanner and the scale of sockets.lua beside it. -->
<AIP>
  <importList><file href="../inverter.xml"/></importList>
  <device>
    <DeviceManagerObject>
      <communicationEntity protocol="Sockets">
        <parameterItemList>
          <parameterItem uniqueID="p_code" access="RO">
            <accessPath>db:0</accessPath><datatype length="32">visibleString</datatype>
          </parameterItem>
          <parameterItem uniqueID="p_scans" access="RO">
            <accessPath>db:1000</accessPath><datatype>unsigned32</datatype>
          </parameterItem>
          <parameterItem uniqueID="p_code_size" access="RO">
            <accessPath>db:1008</accessPath><datatype>unsigned16</datatype>
          </parameterItem>
          <parameterItem uniqueID="p_weight" access="RO">
            <accessPath>db:100</accessPath><datatype length="24">visibleString</datatype>
          </parameterItem>
        </parameterItemList>
      </communicationEntity>
    </DeviceManagerObject>

    <DeviceFunctionObject>
      <varTemplateList>
        <varTemplate uniqueID="t_received">
          <classList><class c="DYNAMIC"/></classList><type t="VT_I4"/><DFOAccess access="RO"/>
        </varTemplate>
      </varTemplateList>
      <varList>
        <var name="code" varTemplate="t_received">
          <label xml:lang="en">Scanned code</label><type t="VT_BSTR"/><uses ref="p_code"/>
        </var>
        <var name="scans" varTemplate="t_received">
          <label xml:lang="en">Codes scanned</label><uses ref="p_scans"/>
        </var>
        <var name="code_size" varTemplate="t_received">
          <label xml:lang="en">Bytes in the code</label><uses ref="p_code_size"/>
        </var>
        <var name="weight" varTemplate="t_received">
          <label xml:lang="en">Weight</label><type t="VT_R8"/><uses ref="p_weight"/>
          <unit>kg</unit><postReadFunc ref="m_weight"/>
        </var>
      </varList>
      <methodList>
        <method uniqueID="m_weight" lang="LUA"><![CDATA[
          local name, text = ...
          local sign, digits = text:match("^ST,GS,([+-]) *(%d+%.%d+) *kg$")
          if not sign then error(("%q is no stable weight in kg"):format(text)) end
          return tonumber(sign .. digits)
        ]]></method>
      </methodList>
    </DeviceFunctionObject>
  </device>
</AIP>
