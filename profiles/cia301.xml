<?xml version="1.0" encoding="UTF-8"?>
<!-- The communication objects of CiA 301. See docs/profiles.md. -->
<AIP>
  <device>
    <DeviceManagerObject>
      <communicationEntity protocol="CANopen">
        <parameterItemList>
          <parameterItem uniqueID="cia301_1000_00" access="RO"><accessPath>0x1000,0</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1001_00" access="RO"><accessPath>0x1001,0</accessPath><datatype>unsigned8</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1002_00" access="RO"><accessPath>0x1002,0</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1003_00" access="RW"><accessPath>0x1003,0</accessPath><datatype>unsigned8</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1003_01" access="RO"><accessPath>0x1003,1</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1003_02" access="RO"><accessPath>0x1003,2</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1003_03" access="RO"><accessPath>0x1003,3</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1003_04" access="RO"><accessPath>0x1003,4</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1003_05" access="RO"><accessPath>0x1003,5</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1003_06" access="RO"><accessPath>0x1003,6</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1003_07" access="RO"><accessPath>0x1003,7</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1003_08" access="RO"><accessPath>0x1003,8</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1005_00" access="RW"><accessPath>0x1005,0</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1006_00" access="RW"><accessPath>0x1006,0</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1007_00" access="RW"><accessPath>0x1007,0</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1008_00" access="RO"><accessPath>0x1008,0</accessPath><datatype>visibleString</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1009_00" access="RO"><accessPath>0x1009,0</accessPath><datatype>visibleString</datatype></parameterItem>
          <parameterItem uniqueID="cia301_100A_00" access="RO"><accessPath>0x100A,0</accessPath><datatype>visibleString</datatype></parameterItem>
          <parameterItem uniqueID="cia301_100C_00" access="RW"><accessPath>0x100C,0</accessPath><datatype>unsigned16</datatype></parameterItem>
          <parameterItem uniqueID="cia301_100D_00" access="RW"><accessPath>0x100D,0</accessPath><datatype>unsigned8</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1010_01" access="RW"><accessPath>0x1010,1</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1010_02" access="RW"><accessPath>0x1010,2</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1010_03" access="RW"><accessPath>0x1010,3</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1011_01" access="RW"><accessPath>0x1011,1</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1011_02" access="RW"><accessPath>0x1011,2</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1011_03" access="RW"><accessPath>0x1011,3</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1012_00" access="RW"><accessPath>0x1012,0</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1014_00" access="RW"><accessPath>0x1014,0</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1015_00" access="RW"><accessPath>0x1015,0</accessPath><datatype>unsigned16</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1016_01" access="RW"><accessPath>0x1016,1</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1016_02" access="RW"><accessPath>0x1016,2</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1016_03" access="RW"><accessPath>0x1016,3</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1016_04" access="RW"><accessPath>0x1016,4</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1017_00" access="RW"><accessPath>0x1017,0</accessPath><datatype>unsigned16</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1018_01" access="RO"><accessPath>0x1018,1</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1018_02" access="RO"><accessPath>0x1018,2</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1018_03" access="RO"><accessPath>0x1018,3</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1018_04" access="RO"><accessPath>0x1018,4</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1019_00" access="RW"><accessPath>0x1019,0</accessPath><datatype>unsigned8</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1029_01" access="RW"><accessPath>0x1029,1</accessPath><datatype>unsigned8</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1200_01" access="RO"><accessPath>0x1200,1</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1200_02" access="RO"><accessPath>0x1200,2</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1400_01" access="RW"><accessPath>0x1400,1</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1400_02" access="RW"><accessPath>0x1400,2</accessPath><datatype>unsigned8</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1400_05" access="RW"><accessPath>0x1400,5</accessPath><datatype>unsigned16</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1401_01" access="RW"><accessPath>0x1401,1</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1401_02" access="RW"><accessPath>0x1401,2</accessPath><datatype>unsigned8</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1401_05" access="RW"><accessPath>0x1401,5</accessPath><datatype>unsigned16</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1402_01" access="RW"><accessPath>0x1402,1</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1402_02" access="RW"><accessPath>0x1402,2</accessPath><datatype>unsigned8</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1402_05" access="RW"><accessPath>0x1402,5</accessPath><datatype>unsigned16</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1403_01" access="RW"><accessPath>0x1403,1</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1403_02" access="RW"><accessPath>0x1403,2</accessPath><datatype>unsigned8</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1403_05" access="RW"><accessPath>0x1403,5</accessPath><datatype>unsigned16</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1600_00" access="RW"><accessPath>0x1600,0</accessPath><datatype>unsigned8</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1600_01" access="RW"><accessPath>0x1600,1</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1600_02" access="RW"><accessPath>0x1600,2</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1600_03" access="RW"><accessPath>0x1600,3</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1600_04" access="RW"><accessPath>0x1600,4</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1600_05" access="RW"><accessPath>0x1600,5</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1600_06" access="RW"><accessPath>0x1600,6</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1600_07" access="RW"><accessPath>0x1600,7</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1600_08" access="RW"><accessPath>0x1600,8</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1601_00" access="RW"><accessPath>0x1601,0</accessPath><datatype>unsigned8</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1601_01" access="RW"><accessPath>0x1601,1</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1601_02" access="RW"><accessPath>0x1601,2</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1601_03" access="RW"><accessPath>0x1601,3</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1601_04" access="RW"><accessPath>0x1601,4</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1601_05" access="RW"><accessPath>0x1601,5</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1601_06" access="RW"><accessPath>0x1601,6</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1601_07" access="RW"><accessPath>0x1601,7</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1601_08" access="RW"><accessPath>0x1601,8</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1602_00" access="RW"><accessPath>0x1602,0</accessPath><datatype>unsigned8</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1602_01" access="RW"><accessPath>0x1602,1</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1602_02" access="RW"><accessPath>0x1602,2</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1602_03" access="RW"><accessPath>0x1602,3</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1602_04" access="RW"><accessPath>0x1602,4</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1602_05" access="RW"><accessPath>0x1602,5</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1602_06" access="RW"><accessPath>0x1602,6</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1602_07" access="RW"><accessPath>0x1602,7</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1602_08" access="RW"><accessPath>0x1602,8</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1603_00" access="RW"><accessPath>0x1603,0</accessPath><datatype>unsigned8</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1603_01" access="RW"><accessPath>0x1603,1</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1603_02" access="RW"><accessPath>0x1603,2</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1603_03" access="RW"><accessPath>0x1603,3</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1603_04" access="RW"><accessPath>0x1603,4</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1603_05" access="RW"><accessPath>0x1603,5</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1603_06" access="RW"><accessPath>0x1603,6</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1603_07" access="RW"><accessPath>0x1603,7</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1603_08" access="RW"><accessPath>0x1603,8</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1800_01" access="RW"><accessPath>0x1800,1</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1800_02" access="RW"><accessPath>0x1800,2</accessPath><datatype>unsigned8</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1800_03" access="RW"><accessPath>0x1800,3</accessPath><datatype>unsigned16</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1800_05" access="RW"><accessPath>0x1800,5</accessPath><datatype>unsigned16</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1801_01" access="RW"><accessPath>0x1801,1</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1801_02" access="RW"><accessPath>0x1801,2</accessPath><datatype>unsigned8</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1801_03" access="RW"><accessPath>0x1801,3</accessPath><datatype>unsigned16</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1801_05" access="RW"><accessPath>0x1801,5</accessPath><datatype>unsigned16</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1802_01" access="RW"><accessPath>0x1802,1</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1802_02" access="RW"><accessPath>0x1802,2</accessPath><datatype>unsigned8</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1802_03" access="RW"><accessPath>0x1802,3</accessPath><datatype>unsigned16</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1802_05" access="RW"><accessPath>0x1802,5</accessPath><datatype>unsigned16</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1803_01" access="RW"><accessPath>0x1803,1</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1803_02" access="RW"><accessPath>0x1803,2</accessPath><datatype>unsigned8</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1803_03" access="RW"><accessPath>0x1803,3</accessPath><datatype>unsigned16</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1803_05" access="RW"><accessPath>0x1803,5</accessPath><datatype>unsigned16</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1A00_00" access="RW"><accessPath>0x1A00,0</accessPath><datatype>unsigned8</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1A00_01" access="RW"><accessPath>0x1A00,1</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1A00_02" access="RW"><accessPath>0x1A00,2</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1A00_03" access="RW"><accessPath>0x1A00,3</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1A00_04" access="RW"><accessPath>0x1A00,4</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1A00_05" access="RW"><accessPath>0x1A00,5</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1A00_06" access="RW"><accessPath>0x1A00,6</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1A00_07" access="RW"><accessPath>0x1A00,7</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1A00_08" access="RW"><accessPath>0x1A00,8</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1A01_00" access="RW"><accessPath>0x1A01,0</accessPath><datatype>unsigned8</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1A01_01" access="RW"><accessPath>0x1A01,1</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1A01_02" access="RW"><accessPath>0x1A01,2</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1A01_03" access="RW"><accessPath>0x1A01,3</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1A01_04" access="RW"><accessPath>0x1A01,4</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1A01_05" access="RW"><accessPath>0x1A01,5</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1A01_06" access="RW"><accessPath>0x1A01,6</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1A01_07" access="RW"><accessPath>0x1A01,7</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1A01_08" access="RW"><accessPath>0x1A01,8</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1A02_00" access="RW"><accessPath>0x1A02,0</accessPath><datatype>unsigned8</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1A02_01" access="RW"><accessPath>0x1A02,1</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1A02_02" access="RW"><accessPath>0x1A02,2</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1A02_03" access="RW"><accessPath>0x1A02,3</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1A02_04" access="RW"><accessPath>0x1A02,4</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1A02_05" access="RW"><accessPath>0x1A02,5</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1A02_06" access="RW"><accessPath>0x1A02,6</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1A02_07" access="RW"><accessPath>0x1A02,7</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1A02_08" access="RW"><accessPath>0x1A02,8</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1A03_00" access="RW"><accessPath>0x1A03,0</accessPath><datatype>unsigned8</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1A03_01" access="RW"><accessPath>0x1A03,1</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1A03_02" access="RW"><accessPath>0x1A03,2</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1A03_03" access="RW"><accessPath>0x1A03,3</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1A03_04" access="RW"><accessPath>0x1A03,4</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1A03_05" access="RW"><accessPath>0x1A03,5</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1A03_06" access="RW"><accessPath>0x1A03,6</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1A03_07" access="RW"><accessPath>0x1A03,7</accessPath><datatype>unsigned32</datatype></parameterItem>
          <parameterItem uniqueID="cia301_1A03_08" access="RW"><accessPath>0x1A03,8</accessPath><datatype>unsigned32</datatype></parameterItem>
        </parameterItemList>
      </communicationEntity>
    </DeviceManagerObject>
    <DeviceFunctionObject>
      <dictionaryList>
        <dictionary xml:lang="en" dictID="cia301"><file href="cia301.en.xml"/></dictionary>
        <dictionary xml:lang="de" dictID="cia301"><file href="cia301.de.xml"/></dictionary>
      </dictionaryList>
      <varTemplateList>
        <varTemplate uniqueID="cia301_t_hex32">
          <classList><class c="OPERATE"/></classList><type t="VT_R8"/><DFOAccess access="RW"/>
          <formatstring str="0x%08X"/>
        </varTemplate>
        <varTemplate uniqueID="cia301_t_text">
          <classList><class c="OPERATE"/></classList><type t="VT_BSTR"/><DFOAccess access="RW"/>
        </varTemplate>
        <varTemplate uniqueID="cia301_t_number">
          <classList><class c="OPERATE"/></classList><type t="VT_R8"/><DFOAccess access="RW"/>
        </varTemplate>
        <varTemplate uniqueID="cia301_t_hex8">
          <classList><class c="OPERATE"/></classList><type t="VT_I4"/><DFOAccess access="RW"/>
          <formatstring str="0x%02X"/>
        </varTemplate>
        <varTemplate uniqueID="cia301_t_inhibit">
          <classList><class c="OPERATE"/></classList><type t="VT_R8"/><DFOAccess access="RW"/>
          <unit>ms</unit>
          <scalingFactor>0.1</scalingFactor>
        </varTemplate>
        <varTemplate uniqueID="cia301_t_us">
          <classList><class c="OPERATE"/></classList><type t="VT_R8"/><DFOAccess access="RW"/>
          <unit>µs</unit>
        </varTemplate>
        <varTemplate uniqueID="cia301_t_ms">
          <classList><class c="OPERATE"/></classList><type t="VT_R8"/><DFOAccess access="RW"/>
          <unit>ms</unit>
        </varTemplate>
      </varTemplateList>
      <varList>
        <var name="device_type" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.device_type"/>
          <uses ref="cia301_1000_00"/>
          <helpRef dictID="cia301" textID="cia301.device_type.help"/>
        </var>
        <var name="device_name" varTemplate="cia301_t_text">
          <labelRef dictID="cia301" textID="cia301.device_name"/>
          <uses ref="cia301_1008_00"/>
        </var>
        <var name="hardware_version" varTemplate="cia301_t_text">
          <labelRef dictID="cia301" textID="cia301.hardware_version"/>
          <uses ref="cia301_1009_00"/>
        </var>
        <var name="software_version" varTemplate="cia301_t_text">
          <labelRef dictID="cia301" textID="cia301.software_version"/>
          <uses ref="cia301_100A_00"/>
        </var>
        <var name="vendor_id" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.vendor_id"/>
          <uses ref="cia301_1018_01"/>
        </var>
        <var name="product_code" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.product_code"/>
          <uses ref="cia301_1018_02"/>
        </var>
        <var name="revision_number" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.revision_number"/>
          <uses ref="cia301_1018_03"/>
        </var>
        <var name="serial_number" varTemplate="cia301_t_number">
          <labelRef dictID="cia301" textID="cia301.serial_number"/>
          <uses ref="cia301_1018_04"/>
        </var>
        <var name="error_register" varTemplate="cia301_t_hex8">
          <labelRef dictID="cia301" textID="cia301.error_register"/>
          <classList><class c="DYNAMIC"/><class c="ALARM"/></classList>
          <type t="VT_I4" enum="bit_enumerated" enum_ref="cia301_e_error_bits"/>
          <uses ref="cia301_1001_00"/>
          <helpRef dictID="cia301" textID="cia301.error_register.help"/>
        </var>
        <var name="manufacturer_status" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.manufacturer_status"/>
          <classList><class c="DYNAMIC"/></classList>
          <uses ref="cia301_1002_00"/>
        </var>
        <var name="error_count" varTemplate="cia301_t_number">
          <labelRef dictID="cia301" textID="cia301.error_count"/>
          <uses ref="cia301_1003_00"/>
          <helpRef dictID="cia301" textID="cia301.error_count.help"/>
        </var>
        <var name="error_history_1" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.error_history_1"/>
          <uses ref="cia301_1003_01"/>
          <helpRef dictID="cia301" textID="cia301.error_history_1.help"/>
        </var>
        <var name="error_history_2" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.error_history_2"/>
          <uses ref="cia301_1003_02"/>
          <helpRef dictID="cia301" textID="cia301.error_history_1.help"/>
        </var>
        <var name="error_history_3" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.error_history_3"/>
          <uses ref="cia301_1003_03"/>
          <helpRef dictID="cia301" textID="cia301.error_history_1.help"/>
        </var>
        <var name="error_history_4" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.error_history_4"/>
          <uses ref="cia301_1003_04"/>
          <helpRef dictID="cia301" textID="cia301.error_history_1.help"/>
        </var>
        <var name="error_history_5" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.error_history_5"/>
          <uses ref="cia301_1003_05"/>
          <helpRef dictID="cia301" textID="cia301.error_history_1.help"/>
        </var>
        <var name="error_history_6" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.error_history_6"/>
          <uses ref="cia301_1003_06"/>
          <helpRef dictID="cia301" textID="cia301.error_history_1.help"/>
        </var>
        <var name="error_history_7" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.error_history_7"/>
          <uses ref="cia301_1003_07"/>
          <helpRef dictID="cia301" textID="cia301.error_history_1.help"/>
        </var>
        <var name="error_history_8" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.error_history_8"/>
          <uses ref="cia301_1003_08"/>
          <helpRef dictID="cia301" textID="cia301.error_history_1.help"/>
        </var>
        <var name="emcy_cob_id" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.emcy_cob_id"/>
          <uses ref="cia301_1014_00"/>
        </var>
        <var name="emcy_inhibit_time" varTemplate="cia301_t_inhibit">
          <labelRef dictID="cia301" textID="cia301.emcy_inhibit_time"/>
          <uses ref="cia301_1015_00"/>
        </var>
        <var name="communication_error_behaviour" varTemplate="cia301_t_number">
          <labelRef dictID="cia301" textID="cia301.communication_error_behaviour"/>
          <type t="VT_I4" enum="enumerated" enum_ref="cia301_e_error_behaviour"/>
          <uses ref="cia301_1029_01"/>
        </var>
        <var name="sync_cob_id" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.sync_cob_id"/>
          <uses ref="cia301_1005_00"/>
        </var>
        <var name="communication_cycle_period" varTemplate="cia301_t_us">
          <labelRef dictID="cia301" textID="cia301.communication_cycle_period"/>
          <uses ref="cia301_1006_00"/>
        </var>
        <var name="synchronous_window_length" varTemplate="cia301_t_us">
          <labelRef dictID="cia301" textID="cia301.synchronous_window_length"/>
          <uses ref="cia301_1007_00"/>
        </var>
        <var name="time_cob_id" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.time_cob_id"/>
          <uses ref="cia301_1012_00"/>
        </var>
        <var name="sync_counter_overflow" varTemplate="cia301_t_number">
          <labelRef dictID="cia301" textID="cia301.sync_counter_overflow"/>
          <uses ref="cia301_1019_00"/>
        </var>
        <var name="guard_time" varTemplate="cia301_t_ms">
          <labelRef dictID="cia301" textID="cia301.guard_time"/>
          <uses ref="cia301_100C_00"/>
        </var>
        <var name="life_time_factor" varTemplate="cia301_t_number">
          <labelRef dictID="cia301" textID="cia301.life_time_factor"/>
          <uses ref="cia301_100D_00"/>
          <helpRef dictID="cia301" textID="cia301.life_time_factor.help"/>
        </var>
        <var name="producer_heartbeat_time" varTemplate="cia301_t_ms">
          <labelRef dictID="cia301" textID="cia301.producer_heartbeat_time"/>
          <uses ref="cia301_1017_00"/>
          <helpRef dictID="cia301" textID="cia301.producer_heartbeat_time.help"/>
        </var>
        <var name="consumer_heartbeat_1" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.consumer_heartbeat_1"/>
          <uses ref="cia301_1016_01"/>
          <helpRef dictID="cia301" textID="cia301.consumer_heartbeat_1.help"/>
        </var>
        <var name="consumer_heartbeat_2" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.consumer_heartbeat_2"/>
          <uses ref="cia301_1016_02"/>
          <helpRef dictID="cia301" textID="cia301.consumer_heartbeat_1.help"/>
        </var>
        <var name="consumer_heartbeat_3" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.consumer_heartbeat_3"/>
          <uses ref="cia301_1016_03"/>
          <helpRef dictID="cia301" textID="cia301.consumer_heartbeat_1.help"/>
        </var>
        <var name="consumer_heartbeat_4" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.consumer_heartbeat_4"/>
          <uses ref="cia301_1016_04"/>
          <helpRef dictID="cia301" textID="cia301.consumer_heartbeat_1.help"/>
        </var>
        <var name="store_all_parameters" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.store_all_parameters"/>
          <type t="VT_R8" enum="enumerated" enum_ref="cia301_e_store"/>
          <uses ref="cia301_1010_01"/>
          <helpRef dictID="cia301" textID="cia301.store_all_parameters.help"/>
        </var>
        <var name="restore_all_defaults" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.restore_all_defaults"/>
          <type t="VT_R8" enum="enumerated" enum_ref="cia301_e_restore"/>
          <uses ref="cia301_1011_01"/>
          <helpRef dictID="cia301" textID="cia301.restore_all_defaults.help"/>
        </var>
        <var name="store_communication_parameters" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.store_communication_parameters"/>
          <type t="VT_R8" enum="enumerated" enum_ref="cia301_e_store"/>
          <uses ref="cia301_1010_02"/>
          <helpRef dictID="cia301" textID="cia301.store_all_parameters.help"/>
        </var>
        <var name="restore_communication_defaults" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.restore_communication_defaults"/>
          <type t="VT_R8" enum="enumerated" enum_ref="cia301_e_restore"/>
          <uses ref="cia301_1011_02"/>
          <helpRef dictID="cia301" textID="cia301.restore_all_defaults.help"/>
        </var>
        <var name="store_application_parameters" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.store_application_parameters"/>
          <type t="VT_R8" enum="enumerated" enum_ref="cia301_e_store"/>
          <uses ref="cia301_1010_03"/>
          <helpRef dictID="cia301" textID="cia301.store_all_parameters.help"/>
        </var>
        <var name="restore_application_defaults" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.restore_application_defaults"/>
          <type t="VT_R8" enum="enumerated" enum_ref="cia301_e_restore"/>
          <uses ref="cia301_1011_03"/>
          <helpRef dictID="cia301" textID="cia301.restore_all_defaults.help"/>
        </var>
        <var name="sdo_request_cob_id" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.sdo_request_cob_id"/>
          <uses ref="cia301_1200_01"/>
        </var>
        <var name="sdo_response_cob_id" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.sdo_response_cob_id"/>
          <uses ref="cia301_1200_02"/>
        </var>
        <var name="rpdo1_cob_id" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.rpdo1_cob_id"/>
          <uses ref="cia301_1400_01"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_cob_id.help"/>
        </var>
        <var name="rpdo1_transmission_type" varTemplate="cia301_t_number">
          <labelRef dictID="cia301" textID="cia301.rpdo1_transmission_type"/>
          <type t="VT_I4" enum="enumerated" enum_ref="cia301_e_transmission"/>
          <uses ref="cia301_1400_02"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_transmission_type.help"/>
        </var>
        <var name="rpdo1_event_timer" varTemplate="cia301_t_ms">
          <labelRef dictID="cia301" textID="cia301.rpdo1_event_timer"/>
          <uses ref="cia301_1400_05"/>
        </var>
        <var name="rpdo1_mapping_count" varTemplate="cia301_t_number">
          <labelRef dictID="cia301" textID="cia301.rpdo1_mapping_count"/>
          <uses ref="cia301_1600_00"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_mapping_count.help"/>
        </var>
        <var name="rpdo1_mapping_1" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.rpdo1_mapping_1"/>
          <uses ref="cia301_1600_01"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_mapping_1.help"/>
        </var>
        <var name="rpdo1_mapping_2" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.rpdo1_mapping_2"/>
          <uses ref="cia301_1600_02"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_mapping_1.help"/>
        </var>
        <var name="rpdo1_mapping_3" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.rpdo1_mapping_3"/>
          <uses ref="cia301_1600_03"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_mapping_1.help"/>
        </var>
        <var name="rpdo1_mapping_4" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.rpdo1_mapping_4"/>
          <uses ref="cia301_1600_04"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_mapping_1.help"/>
        </var>
        <var name="rpdo1_mapping_5" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.rpdo1_mapping_5"/>
          <uses ref="cia301_1600_05"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_mapping_1.help"/>
        </var>
        <var name="rpdo1_mapping_6" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.rpdo1_mapping_6"/>
          <uses ref="cia301_1600_06"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_mapping_1.help"/>
        </var>
        <var name="rpdo1_mapping_7" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.rpdo1_mapping_7"/>
          <uses ref="cia301_1600_07"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_mapping_1.help"/>
        </var>
        <var name="rpdo1_mapping_8" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.rpdo1_mapping_8"/>
          <uses ref="cia301_1600_08"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_mapping_1.help"/>
        </var>
        <var name="rpdo2_cob_id" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.rpdo2_cob_id"/>
          <uses ref="cia301_1401_01"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_cob_id.help"/>
        </var>
        <var name="rpdo2_transmission_type" varTemplate="cia301_t_number">
          <labelRef dictID="cia301" textID="cia301.rpdo2_transmission_type"/>
          <type t="VT_I4" enum="enumerated" enum_ref="cia301_e_transmission"/>
          <uses ref="cia301_1401_02"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_transmission_type.help"/>
        </var>
        <var name="rpdo2_event_timer" varTemplate="cia301_t_ms">
          <labelRef dictID="cia301" textID="cia301.rpdo2_event_timer"/>
          <uses ref="cia301_1401_05"/>
        </var>
        <var name="rpdo2_mapping_count" varTemplate="cia301_t_number">
          <labelRef dictID="cia301" textID="cia301.rpdo2_mapping_count"/>
          <uses ref="cia301_1601_00"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_mapping_count.help"/>
        </var>
        <var name="rpdo2_mapping_1" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.rpdo2_mapping_1"/>
          <uses ref="cia301_1601_01"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_mapping_1.help"/>
        </var>
        <var name="rpdo2_mapping_2" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.rpdo2_mapping_2"/>
          <uses ref="cia301_1601_02"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_mapping_1.help"/>
        </var>
        <var name="rpdo2_mapping_3" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.rpdo2_mapping_3"/>
          <uses ref="cia301_1601_03"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_mapping_1.help"/>
        </var>
        <var name="rpdo2_mapping_4" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.rpdo2_mapping_4"/>
          <uses ref="cia301_1601_04"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_mapping_1.help"/>
        </var>
        <var name="rpdo2_mapping_5" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.rpdo2_mapping_5"/>
          <uses ref="cia301_1601_05"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_mapping_1.help"/>
        </var>
        <var name="rpdo2_mapping_6" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.rpdo2_mapping_6"/>
          <uses ref="cia301_1601_06"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_mapping_1.help"/>
        </var>
        <var name="rpdo2_mapping_7" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.rpdo2_mapping_7"/>
          <uses ref="cia301_1601_07"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_mapping_1.help"/>
        </var>
        <var name="rpdo2_mapping_8" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.rpdo2_mapping_8"/>
          <uses ref="cia301_1601_08"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_mapping_1.help"/>
        </var>
        <var name="rpdo3_cob_id" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.rpdo3_cob_id"/>
          <uses ref="cia301_1402_01"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_cob_id.help"/>
        </var>
        <var name="rpdo3_transmission_type" varTemplate="cia301_t_number">
          <labelRef dictID="cia301" textID="cia301.rpdo3_transmission_type"/>
          <type t="VT_I4" enum="enumerated" enum_ref="cia301_e_transmission"/>
          <uses ref="cia301_1402_02"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_transmission_type.help"/>
        </var>
        <var name="rpdo3_event_timer" varTemplate="cia301_t_ms">
          <labelRef dictID="cia301" textID="cia301.rpdo3_event_timer"/>
          <uses ref="cia301_1402_05"/>
        </var>
        <var name="rpdo3_mapping_count" varTemplate="cia301_t_number">
          <labelRef dictID="cia301" textID="cia301.rpdo3_mapping_count"/>
          <uses ref="cia301_1602_00"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_mapping_count.help"/>
        </var>
        <var name="rpdo3_mapping_1" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.rpdo3_mapping_1"/>
          <uses ref="cia301_1602_01"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_mapping_1.help"/>
        </var>
        <var name="rpdo3_mapping_2" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.rpdo3_mapping_2"/>
          <uses ref="cia301_1602_02"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_mapping_1.help"/>
        </var>
        <var name="rpdo3_mapping_3" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.rpdo3_mapping_3"/>
          <uses ref="cia301_1602_03"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_mapping_1.help"/>
        </var>
        <var name="rpdo3_mapping_4" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.rpdo3_mapping_4"/>
          <uses ref="cia301_1602_04"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_mapping_1.help"/>
        </var>
        <var name="rpdo3_mapping_5" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.rpdo3_mapping_5"/>
          <uses ref="cia301_1602_05"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_mapping_1.help"/>
        </var>
        <var name="rpdo3_mapping_6" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.rpdo3_mapping_6"/>
          <uses ref="cia301_1602_06"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_mapping_1.help"/>
        </var>
        <var name="rpdo3_mapping_7" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.rpdo3_mapping_7"/>
          <uses ref="cia301_1602_07"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_mapping_1.help"/>
        </var>
        <var name="rpdo3_mapping_8" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.rpdo3_mapping_8"/>
          <uses ref="cia301_1602_08"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_mapping_1.help"/>
        </var>
        <var name="rpdo4_cob_id" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.rpdo4_cob_id"/>
          <uses ref="cia301_1403_01"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_cob_id.help"/>
        </var>
        <var name="rpdo4_transmission_type" varTemplate="cia301_t_number">
          <labelRef dictID="cia301" textID="cia301.rpdo4_transmission_type"/>
          <type t="VT_I4" enum="enumerated" enum_ref="cia301_e_transmission"/>
          <uses ref="cia301_1403_02"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_transmission_type.help"/>
        </var>
        <var name="rpdo4_event_timer" varTemplate="cia301_t_ms">
          <labelRef dictID="cia301" textID="cia301.rpdo4_event_timer"/>
          <uses ref="cia301_1403_05"/>
        </var>
        <var name="rpdo4_mapping_count" varTemplate="cia301_t_number">
          <labelRef dictID="cia301" textID="cia301.rpdo4_mapping_count"/>
          <uses ref="cia301_1603_00"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_mapping_count.help"/>
        </var>
        <var name="rpdo4_mapping_1" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.rpdo4_mapping_1"/>
          <uses ref="cia301_1603_01"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_mapping_1.help"/>
        </var>
        <var name="rpdo4_mapping_2" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.rpdo4_mapping_2"/>
          <uses ref="cia301_1603_02"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_mapping_1.help"/>
        </var>
        <var name="rpdo4_mapping_3" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.rpdo4_mapping_3"/>
          <uses ref="cia301_1603_03"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_mapping_1.help"/>
        </var>
        <var name="rpdo4_mapping_4" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.rpdo4_mapping_4"/>
          <uses ref="cia301_1603_04"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_mapping_1.help"/>
        </var>
        <var name="rpdo4_mapping_5" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.rpdo4_mapping_5"/>
          <uses ref="cia301_1603_05"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_mapping_1.help"/>
        </var>
        <var name="rpdo4_mapping_6" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.rpdo4_mapping_6"/>
          <uses ref="cia301_1603_06"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_mapping_1.help"/>
        </var>
        <var name="rpdo4_mapping_7" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.rpdo4_mapping_7"/>
          <uses ref="cia301_1603_07"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_mapping_1.help"/>
        </var>
        <var name="rpdo4_mapping_8" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.rpdo4_mapping_8"/>
          <uses ref="cia301_1603_08"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_mapping_1.help"/>
        </var>
        <var name="tpdo1_cob_id" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.tpdo1_cob_id"/>
          <uses ref="cia301_1800_01"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_cob_id.help"/>
        </var>
        <var name="tpdo1_transmission_type" varTemplate="cia301_t_number">
          <labelRef dictID="cia301" textID="cia301.tpdo1_transmission_type"/>
          <type t="VT_I4" enum="enumerated" enum_ref="cia301_e_transmission"/>
          <uses ref="cia301_1800_02"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_transmission_type.help"/>
        </var>
        <var name="tpdo1_inhibit_time" varTemplate="cia301_t_inhibit">
          <labelRef dictID="cia301" textID="cia301.tpdo1_inhibit_time"/>
          <uses ref="cia301_1800_03"/>
        </var>
        <var name="tpdo1_event_timer" varTemplate="cia301_t_ms">
          <labelRef dictID="cia301" textID="cia301.tpdo1_event_timer"/>
          <uses ref="cia301_1800_05"/>
        </var>
        <var name="tpdo1_mapping_count" varTemplate="cia301_t_number">
          <labelRef dictID="cia301" textID="cia301.tpdo1_mapping_count"/>
          <uses ref="cia301_1A00_00"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_mapping_count.help"/>
        </var>
        <var name="tpdo1_mapping_1" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.tpdo1_mapping_1"/>
          <uses ref="cia301_1A00_01"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_mapping_1.help"/>
        </var>
        <var name="tpdo1_mapping_2" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.tpdo1_mapping_2"/>
          <uses ref="cia301_1A00_02"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_mapping_1.help"/>
        </var>
        <var name="tpdo1_mapping_3" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.tpdo1_mapping_3"/>
          <uses ref="cia301_1A00_03"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_mapping_1.help"/>
        </var>
        <var name="tpdo1_mapping_4" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.tpdo1_mapping_4"/>
          <uses ref="cia301_1A00_04"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_mapping_1.help"/>
        </var>
        <var name="tpdo1_mapping_5" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.tpdo1_mapping_5"/>
          <uses ref="cia301_1A00_05"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_mapping_1.help"/>
        </var>
        <var name="tpdo1_mapping_6" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.tpdo1_mapping_6"/>
          <uses ref="cia301_1A00_06"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_mapping_1.help"/>
        </var>
        <var name="tpdo1_mapping_7" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.tpdo1_mapping_7"/>
          <uses ref="cia301_1A00_07"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_mapping_1.help"/>
        </var>
        <var name="tpdo1_mapping_8" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.tpdo1_mapping_8"/>
          <uses ref="cia301_1A00_08"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_mapping_1.help"/>
        </var>
        <var name="tpdo2_cob_id" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.tpdo2_cob_id"/>
          <uses ref="cia301_1801_01"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_cob_id.help"/>
        </var>
        <var name="tpdo2_transmission_type" varTemplate="cia301_t_number">
          <labelRef dictID="cia301" textID="cia301.tpdo2_transmission_type"/>
          <type t="VT_I4" enum="enumerated" enum_ref="cia301_e_transmission"/>
          <uses ref="cia301_1801_02"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_transmission_type.help"/>
        </var>
        <var name="tpdo2_inhibit_time" varTemplate="cia301_t_inhibit">
          <labelRef dictID="cia301" textID="cia301.tpdo2_inhibit_time"/>
          <uses ref="cia301_1801_03"/>
        </var>
        <var name="tpdo2_event_timer" varTemplate="cia301_t_ms">
          <labelRef dictID="cia301" textID="cia301.tpdo2_event_timer"/>
          <uses ref="cia301_1801_05"/>
        </var>
        <var name="tpdo2_mapping_count" varTemplate="cia301_t_number">
          <labelRef dictID="cia301" textID="cia301.tpdo2_mapping_count"/>
          <uses ref="cia301_1A01_00"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_mapping_count.help"/>
        </var>
        <var name="tpdo2_mapping_1" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.tpdo2_mapping_1"/>
          <uses ref="cia301_1A01_01"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_mapping_1.help"/>
        </var>
        <var name="tpdo2_mapping_2" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.tpdo2_mapping_2"/>
          <uses ref="cia301_1A01_02"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_mapping_1.help"/>
        </var>
        <var name="tpdo2_mapping_3" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.tpdo2_mapping_3"/>
          <uses ref="cia301_1A01_03"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_mapping_1.help"/>
        </var>
        <var name="tpdo2_mapping_4" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.tpdo2_mapping_4"/>
          <uses ref="cia301_1A01_04"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_mapping_1.help"/>
        </var>
        <var name="tpdo2_mapping_5" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.tpdo2_mapping_5"/>
          <uses ref="cia301_1A01_05"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_mapping_1.help"/>
        </var>
        <var name="tpdo2_mapping_6" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.tpdo2_mapping_6"/>
          <uses ref="cia301_1A01_06"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_mapping_1.help"/>
        </var>
        <var name="tpdo2_mapping_7" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.tpdo2_mapping_7"/>
          <uses ref="cia301_1A01_07"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_mapping_1.help"/>
        </var>
        <var name="tpdo2_mapping_8" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.tpdo2_mapping_8"/>
          <uses ref="cia301_1A01_08"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_mapping_1.help"/>
        </var>
        <var name="tpdo3_cob_id" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.tpdo3_cob_id"/>
          <uses ref="cia301_1802_01"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_cob_id.help"/>
        </var>
        <var name="tpdo3_transmission_type" varTemplate="cia301_t_number">
          <labelRef dictID="cia301" textID="cia301.tpdo3_transmission_type"/>
          <type t="VT_I4" enum="enumerated" enum_ref="cia301_e_transmission"/>
          <uses ref="cia301_1802_02"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_transmission_type.help"/>
        </var>
        <var name="tpdo3_inhibit_time" varTemplate="cia301_t_inhibit">
          <labelRef dictID="cia301" textID="cia301.tpdo3_inhibit_time"/>
          <uses ref="cia301_1802_03"/>
        </var>
        <var name="tpdo3_event_timer" varTemplate="cia301_t_ms">
          <labelRef dictID="cia301" textID="cia301.tpdo3_event_timer"/>
          <uses ref="cia301_1802_05"/>
        </var>
        <var name="tpdo3_mapping_count" varTemplate="cia301_t_number">
          <labelRef dictID="cia301" textID="cia301.tpdo3_mapping_count"/>
          <uses ref="cia301_1A02_00"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_mapping_count.help"/>
        </var>
        <var name="tpdo3_mapping_1" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.tpdo3_mapping_1"/>
          <uses ref="cia301_1A02_01"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_mapping_1.help"/>
        </var>
        <var name="tpdo3_mapping_2" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.tpdo3_mapping_2"/>
          <uses ref="cia301_1A02_02"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_mapping_1.help"/>
        </var>
        <var name="tpdo3_mapping_3" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.tpdo3_mapping_3"/>
          <uses ref="cia301_1A02_03"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_mapping_1.help"/>
        </var>
        <var name="tpdo3_mapping_4" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.tpdo3_mapping_4"/>
          <uses ref="cia301_1A02_04"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_mapping_1.help"/>
        </var>
        <var name="tpdo3_mapping_5" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.tpdo3_mapping_5"/>
          <uses ref="cia301_1A02_05"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_mapping_1.help"/>
        </var>
        <var name="tpdo3_mapping_6" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.tpdo3_mapping_6"/>
          <uses ref="cia301_1A02_06"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_mapping_1.help"/>
        </var>
        <var name="tpdo3_mapping_7" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.tpdo3_mapping_7"/>
          <uses ref="cia301_1A02_07"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_mapping_1.help"/>
        </var>
        <var name="tpdo3_mapping_8" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.tpdo3_mapping_8"/>
          <uses ref="cia301_1A02_08"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_mapping_1.help"/>
        </var>
        <var name="tpdo4_cob_id" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.tpdo4_cob_id"/>
          <uses ref="cia301_1803_01"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_cob_id.help"/>
        </var>
        <var name="tpdo4_transmission_type" varTemplate="cia301_t_number">
          <labelRef dictID="cia301" textID="cia301.tpdo4_transmission_type"/>
          <type t="VT_I4" enum="enumerated" enum_ref="cia301_e_transmission"/>
          <uses ref="cia301_1803_02"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_transmission_type.help"/>
        </var>
        <var name="tpdo4_inhibit_time" varTemplate="cia301_t_inhibit">
          <labelRef dictID="cia301" textID="cia301.tpdo4_inhibit_time"/>
          <uses ref="cia301_1803_03"/>
        </var>
        <var name="tpdo4_event_timer" varTemplate="cia301_t_ms">
          <labelRef dictID="cia301" textID="cia301.tpdo4_event_timer"/>
          <uses ref="cia301_1803_05"/>
        </var>
        <var name="tpdo4_mapping_count" varTemplate="cia301_t_number">
          <labelRef dictID="cia301" textID="cia301.tpdo4_mapping_count"/>
          <uses ref="cia301_1A03_00"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_mapping_count.help"/>
        </var>
        <var name="tpdo4_mapping_1" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.tpdo4_mapping_1"/>
          <uses ref="cia301_1A03_01"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_mapping_1.help"/>
        </var>
        <var name="tpdo4_mapping_2" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.tpdo4_mapping_2"/>
          <uses ref="cia301_1A03_02"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_mapping_1.help"/>
        </var>
        <var name="tpdo4_mapping_3" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.tpdo4_mapping_3"/>
          <uses ref="cia301_1A03_03"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_mapping_1.help"/>
        </var>
        <var name="tpdo4_mapping_4" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.tpdo4_mapping_4"/>
          <uses ref="cia301_1A03_04"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_mapping_1.help"/>
        </var>
        <var name="tpdo4_mapping_5" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.tpdo4_mapping_5"/>
          <uses ref="cia301_1A03_05"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_mapping_1.help"/>
        </var>
        <var name="tpdo4_mapping_6" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.tpdo4_mapping_6"/>
          <uses ref="cia301_1A03_06"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_mapping_1.help"/>
        </var>
        <var name="tpdo4_mapping_7" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.tpdo4_mapping_7"/>
          <uses ref="cia301_1A03_07"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_mapping_1.help"/>
        </var>
        <var name="tpdo4_mapping_8" varTemplate="cia301_t_hex32">
          <labelRef dictID="cia301" textID="cia301.tpdo4_mapping_8"/>
          <uses ref="cia301_1A03_08"/>
          <helpRef dictID="cia301" textID="cia301.rpdo1_mapping_1.help"/>
        </var>
      </varList>
      <varEnumList>
        <enum name="cia301_e_error_bits">
          <enumEntry value="0"><labelRef dictID="cia301" textID="cia301.error_bits.0"/></enumEntry>
          <enumEntry value="1"><labelRef dictID="cia301" textID="cia301.error_bits.1"/></enumEntry>
          <enumEntry value="2"><labelRef dictID="cia301" textID="cia301.error_bits.2"/></enumEntry>
          <enumEntry value="3"><labelRef dictID="cia301" textID="cia301.error_bits.3"/></enumEntry>
          <enumEntry value="4"><labelRef dictID="cia301" textID="cia301.error_bits.4"/></enumEntry>
          <enumEntry value="5"><labelRef dictID="cia301" textID="cia301.error_bits.5"/></enumEntry>
          <enumEntry value="7"><labelRef dictID="cia301" textID="cia301.error_bits.7"/></enumEntry>
        </enum>
        <enum name="cia301_e_error_behaviour" open="YES">
          <enumEntry value="0"><labelRef dictID="cia301" textID="cia301.error_behaviour.0"/></enumEntry>
          <enumEntry value="1"><labelRef dictID="cia301" textID="cia301.error_behaviour.1"/></enumEntry>
          <enumEntry value="2"><labelRef dictID="cia301" textID="cia301.error_behaviour.2"/></enumEntry>
        </enum>
        <enum name="cia301_e_store" open="YES">
          <enumEntry value="0x65766173"><labelRef dictID="cia301" textID="cia301.store.0x65766173"/></enumEntry>
        </enum>
        <enum name="cia301_e_restore" open="YES">
          <enumEntry value="0x64616F6C"><labelRef dictID="cia301" textID="cia301.restore.0x64616F6C"/></enumEntry>
        </enum>
        <enum name="cia301_e_transmission" open="YES">
          <enumEntry value="0"><labelRef dictID="cia301" textID="cia301.transmission.0"/></enumEntry>
          <enumEntry value="1"><labelRef dictID="cia301" textID="cia301.transmission.1"/></enumEntry>
          <enumEntry value="252"><labelRef dictID="cia301" textID="cia301.transmission.252"/></enumEntry>
          <enumEntry value="253"><labelRef dictID="cia301" textID="cia301.transmission.253"/></enumEntry>
          <enumEntry value="254"><labelRef dictID="cia301" textID="cia301.transmission.254"/></enumEntry>
          <enumEntry value="255"><labelRef dictID="cia301" textID="cia301.transmission.255"/></enumEntry>
        </enum>
      </varEnumList>
      <menuList>
        <menu uniqueID="cia301_m_main">
          <labelRef dictID="cia301" textID="cia301.menu.main"/>
          <m_entry kind="menu" ref="cia301_m_identity"/>
          <m_entry kind="menu" ref="cia301_m_errors"/>
          <m_entry kind="menu" ref="cia301_m_network"/>
          <m_entry kind="menu" ref="cia301_m_storage"/>
          <m_entry kind="menu" ref="cia301_m_sdo"/>
          <m_entry kind="menu" ref="cia301_m_rpdo1"/>
          <m_entry kind="menu" ref="cia301_m_rpdo2"/>
          <m_entry kind="menu" ref="cia301_m_rpdo3"/>
          <m_entry kind="menu" ref="cia301_m_rpdo4"/>
          <m_entry kind="menu" ref="cia301_m_tpdo1"/>
          <m_entry kind="menu" ref="cia301_m_tpdo2"/>
          <m_entry kind="menu" ref="cia301_m_tpdo3"/>
          <m_entry kind="menu" ref="cia301_m_tpdo4"/>
        </menu>
        <menu uniqueID="cia301_m_identity">
          <labelRef dictID="cia301" textID="cia301.menu.identity"/>
          <m_entry kind="var" ref="device_type"/>
          <m_entry kind="var" ref="device_name"/>
          <m_entry kind="var" ref="hardware_version"/>
          <m_entry kind="var" ref="software_version"/>
          <m_entry kind="var" ref="vendor_id"/>
          <m_entry kind="var" ref="product_code"/>
          <m_entry kind="var" ref="revision_number"/>
          <m_entry kind="var" ref="serial_number"/>
        </menu>
        <menu uniqueID="cia301_m_errors">
          <labelRef dictID="cia301" textID="cia301.menu.errors"/>
          <m_entry kind="var" ref="error_register"/>
          <m_entry kind="var" ref="manufacturer_status"/>
          <m_entry kind="var" ref="error_count"/>
          <m_entry kind="var" ref="error_history_1"/>
          <m_entry kind="var" ref="error_history_2"/>
          <m_entry kind="var" ref="error_history_3"/>
          <m_entry kind="var" ref="error_history_4"/>
          <m_entry kind="var" ref="error_history_5"/>
          <m_entry kind="var" ref="error_history_6"/>
          <m_entry kind="var" ref="error_history_7"/>
          <m_entry kind="var" ref="error_history_8"/>
          <m_entry kind="var" ref="emcy_cob_id"/>
          <m_entry kind="var" ref="emcy_inhibit_time"/>
          <m_entry kind="var" ref="communication_error_behaviour"/>
        </menu>
        <menu uniqueID="cia301_m_network">
          <labelRef dictID="cia301" textID="cia301.menu.network"/>
          <m_entry kind="var" ref="sync_cob_id"/>
          <m_entry kind="var" ref="communication_cycle_period"/>
          <m_entry kind="var" ref="synchronous_window_length"/>
          <m_entry kind="var" ref="time_cob_id"/>
          <m_entry kind="var" ref="sync_counter_overflow"/>
          <m_entry kind="var" ref="guard_time"/>
          <m_entry kind="var" ref="life_time_factor"/>
          <m_entry kind="var" ref="producer_heartbeat_time"/>
          <m_entry kind="var" ref="consumer_heartbeat_1"/>
          <m_entry kind="var" ref="consumer_heartbeat_2"/>
          <m_entry kind="var" ref="consumer_heartbeat_3"/>
          <m_entry kind="var" ref="consumer_heartbeat_4"/>
        </menu>
        <menu uniqueID="cia301_m_storage">
          <labelRef dictID="cia301" textID="cia301.menu.storage"/>
          <m_entry kind="var" ref="store_all_parameters"/>
          <m_entry kind="var" ref="restore_all_defaults"/>
          <m_entry kind="var" ref="store_communication_parameters"/>
          <m_entry kind="var" ref="restore_communication_defaults"/>
          <m_entry kind="var" ref="store_application_parameters"/>
          <m_entry kind="var" ref="restore_application_defaults"/>
        </menu>
        <menu uniqueID="cia301_m_sdo">
          <labelRef dictID="cia301" textID="cia301.menu.sdo"/>
          <m_entry kind="var" ref="sdo_request_cob_id"/>
          <m_entry kind="var" ref="sdo_response_cob_id"/>
        </menu>
        <menu uniqueID="cia301_m_rpdo1">
          <labelRef dictID="cia301" textID="cia301.menu.rpdo1"/>
          <m_entry kind="var" ref="rpdo1_cob_id"/>
          <m_entry kind="var" ref="rpdo1_transmission_type"/>
          <m_entry kind="var" ref="rpdo1_event_timer"/>
          <m_entry kind="var" ref="rpdo1_mapping_count"/>
          <m_entry kind="var" ref="rpdo1_mapping_1"/>
          <m_entry kind="var" ref="rpdo1_mapping_2"/>
          <m_entry kind="var" ref="rpdo1_mapping_3"/>
          <m_entry kind="var" ref="rpdo1_mapping_4"/>
          <m_entry kind="var" ref="rpdo1_mapping_5"/>
          <m_entry kind="var" ref="rpdo1_mapping_6"/>
          <m_entry kind="var" ref="rpdo1_mapping_7"/>
          <m_entry kind="var" ref="rpdo1_mapping_8"/>
        </menu>
        <menu uniqueID="cia301_m_rpdo2">
          <labelRef dictID="cia301" textID="cia301.menu.rpdo2"/>
          <m_entry kind="var" ref="rpdo2_cob_id"/>
          <m_entry kind="var" ref="rpdo2_transmission_type"/>
          <m_entry kind="var" ref="rpdo2_event_timer"/>
          <m_entry kind="var" ref="rpdo2_mapping_count"/>
          <m_entry kind="var" ref="rpdo2_mapping_1"/>
          <m_entry kind="var" ref="rpdo2_mapping_2"/>
          <m_entry kind="var" ref="rpdo2_mapping_3"/>
          <m_entry kind="var" ref="rpdo2_mapping_4"/>
          <m_entry kind="var" ref="rpdo2_mapping_5"/>
          <m_entry kind="var" ref="rpdo2_mapping_6"/>
          <m_entry kind="var" ref="rpdo2_mapping_7"/>
          <m_entry kind="var" ref="rpdo2_mapping_8"/>
        </menu>
        <menu uniqueID="cia301_m_rpdo3">
          <labelRef dictID="cia301" textID="cia301.menu.rpdo3"/>
          <m_entry kind="var" ref="rpdo3_cob_id"/>
          <m_entry kind="var" ref="rpdo3_transmission_type"/>
          <m_entry kind="var" ref="rpdo3_event_timer"/>
          <m_entry kind="var" ref="rpdo3_mapping_count"/>
          <m_entry kind="var" ref="rpdo3_mapping_1"/>
          <m_entry kind="var" ref="rpdo3_mapping_2"/>
          <m_entry kind="var" ref="rpdo3_mapping_3"/>
          <m_entry kind="var" ref="rpdo3_mapping_4"/>
          <m_entry kind="var" ref="rpdo3_mapping_5"/>
          <m_entry kind="var" ref="rpdo3_mapping_6"/>
          <m_entry kind="var" ref="rpdo3_mapping_7"/>
          <m_entry kind="var" ref="rpdo3_mapping_8"/>
        </menu>
        <menu uniqueID="cia301_m_rpdo4">
          <labelRef dictID="cia301" textID="cia301.menu.rpdo4"/>
          <m_entry kind="var" ref="rpdo4_cob_id"/>
          <m_entry kind="var" ref="rpdo4_transmission_type"/>
          <m_entry kind="var" ref="rpdo4_event_timer"/>
          <m_entry kind="var" ref="rpdo4_mapping_count"/>
          <m_entry kind="var" ref="rpdo4_mapping_1"/>
          <m_entry kind="var" ref="rpdo4_mapping_2"/>
          <m_entry kind="var" ref="rpdo4_mapping_3"/>
          <m_entry kind="var" ref="rpdo4_mapping_4"/>
          <m_entry kind="var" ref="rpdo4_mapping_5"/>
          <m_entry kind="var" ref="rpdo4_mapping_6"/>
          <m_entry kind="var" ref="rpdo4_mapping_7"/>
          <m_entry kind="var" ref="rpdo4_mapping_8"/>
        </menu>
        <menu uniqueID="cia301_m_tpdo1">
          <labelRef dictID="cia301" textID="cia301.menu.tpdo1"/>
          <m_entry kind="var" ref="tpdo1_cob_id"/>
          <m_entry kind="var" ref="tpdo1_transmission_type"/>
          <m_entry kind="var" ref="tpdo1_inhibit_time"/>
          <m_entry kind="var" ref="tpdo1_event_timer"/>
          <m_entry kind="var" ref="tpdo1_mapping_count"/>
          <m_entry kind="var" ref="tpdo1_mapping_1"/>
          <m_entry kind="var" ref="tpdo1_mapping_2"/>
          <m_entry kind="var" ref="tpdo1_mapping_3"/>
          <m_entry kind="var" ref="tpdo1_mapping_4"/>
          <m_entry kind="var" ref="tpdo1_mapping_5"/>
          <m_entry kind="var" ref="tpdo1_mapping_6"/>
          <m_entry kind="var" ref="tpdo1_mapping_7"/>
          <m_entry kind="var" ref="tpdo1_mapping_8"/>
        </menu>
        <menu uniqueID="cia301_m_tpdo2">
          <labelRef dictID="cia301" textID="cia301.menu.tpdo2"/>
          <m_entry kind="var" ref="tpdo2_cob_id"/>
          <m_entry kind="var" ref="tpdo2_transmission_type"/>
          <m_entry kind="var" ref="tpdo2_inhibit_time"/>
          <m_entry kind="var" ref="tpdo2_event_timer"/>
          <m_entry kind="var" ref="tpdo2_mapping_count"/>
          <m_entry kind="var" ref="tpdo2_mapping_1"/>
          <m_entry kind="var" ref="tpdo2_mapping_2"/>
          <m_entry kind="var" ref="tpdo2_mapping_3"/>
          <m_entry kind="var" ref="tpdo2_mapping_4"/>
          <m_entry kind="var" ref="tpdo2_mapping_5"/>
          <m_entry kind="var" ref="tpdo2_mapping_6"/>
          <m_entry kind="var" ref="tpdo2_mapping_7"/>
          <m_entry kind="var" ref="tpdo2_mapping_8"/>
        </menu>
        <menu uniqueID="cia301_m_tpdo3">
          <labelRef dictID="cia301" textID="cia301.menu.tpdo3"/>
          <m_entry kind="var" ref="tpdo3_cob_id"/>
          <m_entry kind="var" ref="tpdo3_transmission_type"/>
          <m_entry kind="var" ref="tpdo3_inhibit_time"/>
          <m_entry kind="var" ref="tpdo3_event_timer"/>
          <m_entry kind="var" ref="tpdo3_mapping_count"/>
          <m_entry kind="var" ref="tpdo3_mapping_1"/>
          <m_entry kind="var" ref="tpdo3_mapping_2"/>
          <m_entry kind="var" ref="tpdo3_mapping_3"/>
          <m_entry kind="var" ref="tpdo3_mapping_4"/>
          <m_entry kind="var" ref="tpdo3_mapping_5"/>
          <m_entry kind="var" ref="tpdo3_mapping_6"/>
          <m_entry kind="var" ref="tpdo3_mapping_7"/>
          <m_entry kind="var" ref="tpdo3_mapping_8"/>
        </menu>
        <menu uniqueID="cia301_m_tpdo4">
          <labelRef dictID="cia301" textID="cia301.menu.tpdo4"/>
          <m_entry kind="var" ref="tpdo4_cob_id"/>
          <m_entry kind="var" ref="tpdo4_transmission_type"/>
          <m_entry kind="var" ref="tpdo4_inhibit_time"/>
          <m_entry kind="var" ref="tpdo4_event_timer"/>
          <m_entry kind="var" ref="tpdo4_mapping_count"/>
          <m_entry kind="var" ref="tpdo4_mapping_1"/>
          <m_entry kind="var" ref="tpdo4_mapping_2"/>
          <m_entry kind="var" ref="tpdo4_mapping_3"/>
          <m_entry kind="var" ref="tpdo4_mapping_4"/>
          <m_entry kind="var" ref="tpdo4_mapping_5"/>
          <m_entry kind="var" ref="tpdo4_mapping_6"/>
          <m_entry kind="var" ref="tpdo4_mapping_7"/>
          <m_entry kind="var" ref="tpdo4_mapping_8"/>
        </menu>
      </menuList>
    </DeviceFunctionObject>
  </device>
</AIP>
