<?xml version="1.0" encoding="UTF-8"?>
<!-- A few parameters of a Gefran TPD32-EV with an SBI-DN DeviceNet card. This is drivekit's description, not Gefran's,
     and it has met no drive.

     From the card's manual: class 0x66, the mapping classes 0x68 to 0x6B, and four poll words each way.
     Recalled, from no document: every parameter's number, type and unit, and index = number + 8192.
     Not known: the card's identity and revision. Vendor 120 is SIEI, now Gefran. Product code 0 stands in for the real one, so that
     no real device is matched with this file by mistake. Put in what `drivekit scan` shows for your card. -->
<AIP>
  <device formatName="FDCML" formatVersion="1.0" fileName="tpd32-ev.xml" fileCreator="drivekit"
          fileCreationDate="2026-12-20" fileModificationDate="2026-12-20" fileVersion="1">
    <DeviceIdentityObject>
      <vendor vendorID="120"><const>Gefran</const></vendor>
      <family><const>TPD32-EV</const></family>
      <deviceType><const>DC drive</const></deviceType>
      <designation deviceID="0"><const>TPD32-EV with SBI-DN</const></designation>
      <deviceText><const>Parameter numbers and types are recalled; check them before you write to a drive.</const></deviceText>
      <orderNumber><const>SBI-DN</const></orderNumber>
      <version revision="0x00010001"><const>1.1</const></version>
    </DeviceIdentityObject>

    <DeviceManagerObject>
      <communicationEntity protocol="DeviceNet">
        <!-- These travel in the poll where the mapping classes name them, and can be reached singly too. -->
        <processDataItemList>
          <processDataItem uniqueID="p_control_word" direction="Q" access="RW">
            <accessPath>devicenet:0x66/0x2037</accessPath><datatype>unsigned16</datatype>
          </processDataItem>
          <processDataItem uniqueID="p_ramp_ref_1" direction="Q" access="RW">
            <accessPath>devicenet:0x66/0x202C</accessPath><datatype>integer16</datatype>
          </processDataItem>
          <processDataItem uniqueID="p_status_word" direction="I" access="RO">
            <accessPath>devicenet:0x66/0x2038</accessPath><datatype>unsigned16</datatype>
          </processDataItem>
          <processDataItem uniqueID="p_actual_speed" direction="I" access="RO">
            <accessPath>devicenet:0x66/0x207A</accessPath><datatype>integer16</datatype>
          </processDataItem>
        </processDataItemList>
        <parameterItemList>
          <parameterItem uniqueID="p_speed_ref_1" access="RW">
            <accessPath>devicenet:0x66/0x202A</accessPath><datatype>integer16</datatype>
          </parameterItem>
          <parameterItem uniqueID="p_speed_base_value" access="RW">
            <accessPath>devicenet:0x66/0x202D</accessPath><datatype>unsigned32</datatype>
          </parameterItem>
          <parameterItem uniqueID="p_motor_max_speed" access="RW">
            <accessPath>devicenet:0x66/0x20A2</accessPath><datatype>float32</datatype>
          </parameterItem>
          <parameterItem uniqueID="p_full_load_current" access="RW">
            <accessPath>devicenet:0x66/0x20B3</accessPath><datatype>float32</datatype>
          </parameterItem>
          <parameterItem uniqueID="p_save_parameters" access="WO">
            <accessPath>devicenet:0x66/0x2100</accessPath><datatype>unsigned16</datatype>
            <property name="store" value="1"/>
          </parameterItem>
          <parameterItem uniqueID="p_failure_reset" access="WO">
            <accessPath>devicenet:0x66/0x2106</accessPath><datatype>unsigned16</datatype>
          </parameterItem>
          <parameterItem uniqueID="p_enable_drive" access="RW">
            <accessPath>devicenet:0x66/0x213A</accessPath><datatype>unsigned16</datatype>
          </parameterItem>
          <parameterItem uniqueID="p_start_stop" access="RW">
            <accessPath>devicenet:0x66/0x213B</accessPath><datatype>unsigned16</datatype>
          </parameterItem>
          <!-- Identity, as on every DeviceNet device. -->
          <parameterItem uniqueID="p_vendor_id" access="RO">
            <accessPath>devicenet:1/1/1</accessPath><datatype>unsigned16</datatype>
          </parameterItem>
          <parameterItem uniqueID="p_product_code" access="RO">
            <accessPath>devicenet:1/1/3</accessPath><datatype>unsigned16</datatype>
          </parameterItem>
          <parameterItem uniqueID="p_serial_number" access="RO">
            <accessPath>devicenet:1/1/6</accessPath><datatype>unsigned32</datatype>
          </parameterItem>
          <parameterItem uniqueID="p_product_name" access="RO">
            <accessPath>devicenet:1/1/7</accessPath><datatype>visibleString</datatype>
          </parameterItem>
          <!-- The mapping classes. The defaults are an example that starts the simulator, not the card's. -->
          <parameterItem uniqueID="p_poll_input_1" access="RW">
            <accessPath>devicenet:0x68/1/1</accessPath><datatype>unsigned16</datatype><range><default>0x2038</default></range>
          </parameterItem>
          <parameterItem uniqueID="p_poll_input_2" access="RW">
            <accessPath>devicenet:0x68/1/2</accessPath><datatype>unsigned16</datatype><range><default>0x207A</default></range>
          </parameterItem>
          <parameterItem uniqueID="p_poll_input_3" access="RW">
            <accessPath>devicenet:0x68/1/3</accessPath><datatype>unsigned16</datatype>
          </parameterItem>
          <parameterItem uniqueID="p_poll_input_4" access="RW">
            <accessPath>devicenet:0x68/1/4</accessPath><datatype>unsigned16</datatype>
          </parameterItem>
          <parameterItem uniqueID="p_poll_output_1" access="RW">
            <accessPath>devicenet:0x69/1/1</accessPath><datatype>unsigned16</datatype><range><default>0x2037</default></range>
          </parameterItem>
          <parameterItem uniqueID="p_poll_output_2" access="RW">
            <accessPath>devicenet:0x69/1/2</accessPath><datatype>unsigned16</datatype><range><default>0x202C</default></range>
          </parameterItem>
          <parameterItem uniqueID="p_poll_output_3" access="RW">
            <accessPath>devicenet:0x69/1/3</accessPath><datatype>unsigned16</datatype>
          </parameterItem>
          <parameterItem uniqueID="p_poll_output_4" access="RW">
            <accessPath>devicenet:0x69/1/4</accessPath><datatype>unsigned16</datatype>
          </parameterItem>
          <parameterItem uniqueID="p_virtual_inputs" access="RW">
            <accessPath>devicenet:0x6A/1</accessPath><datatype length="32">octetString</datatype>
          </parameterItem>
          <parameterItem uniqueID="p_virtual_outputs" access="RW">
            <accessPath>devicenet:0x6B/1</accessPath><datatype length="32">octetString</datatype>
          </parameterItem>
        </parameterItemList>
      </communicationEntity>
    </DeviceManagerObject>

    <DeviceFunctionObject>
      <varTemplateList>
        <varTemplate uniqueID="t_plain">
          <classList><class c="OPERATE"/></classList><type t="VT_I4"/><DFOAccess access="RW"/>
        </varTemplate>
        <varTemplate uniqueID="t_rpm">
          <classList><class c="OPERATE"/></classList><type t="VT_I4"/><DFOAccess access="RW"/>
          <unit>rpm</unit>
        </varTemplate>
        <varTemplate uniqueID="t_real_rpm">
          <classList><class c="OPERATE"/></classList><type t="VT_R4"/><DFOAccess access="RW"/>
          <unit>rpm</unit>
        </varTemplate>
        <varTemplate uniqueID="t_current">
          <classList><class c="OPERATE"/></classList><type t="VT_R4"/><DFOAccess access="RW"/>
          <unit>A</unit>
        </varTemplate>
        <varTemplate uniqueID="t_index">
          <classList><class c="OPERATE"/></classList><type t="VT_I4"/><DFOAccess access="RW"/>
          <formatstring str="0x%04X"/>
        </varTemplate>
        <varTemplate uniqueID="t_text">
          <classList><class c="OPERATE"/></classList><type t="VT_BSTR"/><DFOAccess access="RW"/>
        </varTemplate>
        <varTemplate uniqueID="t_bytes">
          <classList><class c="OPERATE"/></classList><type t="ARRAY_OF_VT_UI1"/><DFOAccess access="RW"/>
        </varTemplate>
      </varTemplateList>
      <varList>
        <var name="control_word" varTemplate="t_plain">
          <label xml:lang="en">Control word</label>
          <help xml:lang="en">Parameter 55. Number and type are recalled; check them in the drive's manual.</help>
          <classList><class c="DYNAMIC"/></classList>
          <uses ref="p_control_word"/>
        </var>
        <var name="ramp_ref_1" varTemplate="t_plain">
          <label xml:lang="en">Ramp ref 1</label>
          <help xml:lang="en">Parameter 44. Number and type are recalled; check them in the drive's manual.</help>
          <classList><class c="DYNAMIC"/></classList>
          <uses ref="p_ramp_ref_1"/>
        </var>
        <var name="status_word" varTemplate="t_plain">
          <label xml:lang="en">Status word</label>
          <help xml:lang="en">Parameter 56. Number and type are recalled; check them in the drive's manual.</help>
          <classList><class c="DYNAMIC"/></classList>
          <uses ref="p_status_word"/>
          <DFOAccess access="RO"/>
        </var>
        <var name="actual_speed" varTemplate="t_rpm">
          <label xml:lang="en">Actual speed</label>
          <help xml:lang="en">Parameter 122. Number and type are recalled; check them in the drive's manual.</help>
          <classList><class c="DYNAMIC"/></classList>
          <uses ref="p_actual_speed"/>
          <DFOAccess access="RO"/>
        </var>
        <var name="speed_ref_1" varTemplate="t_plain">
          <label xml:lang="en">Speed ref 1</label>
          <help xml:lang="en">Parameter 42. Number and type are recalled; check them in the drive's manual.</help>
          <classList><class c="DYNAMIC"/></classList>
          <uses ref="p_speed_ref_1"/>
        </var>
        <var name="speed_base_value" varTemplate="t_plain">
          <label xml:lang="en">Speed base value</label>
          <help xml:lang="en">Parameter 45. Number and type are recalled; check them in the drive's manual.</help>
          <uses ref="p_speed_base_value"/>
        </var>
        <var name="motor_max_speed" varTemplate="t_real_rpm">
          <label xml:lang="en">Motor max speed</label>
          <help xml:lang="en">Parameter 162. Number and type are recalled; check them in the drive's manual.</help>
          <uses ref="p_motor_max_speed"/>
        </var>
        <var name="full_load_current" varTemplate="t_current">
          <label xml:lang="en">Full load current</label>
          <help xml:lang="en">Parameter 179. Number and type are recalled; check them in the drive's manual.</help>
          <uses ref="p_full_load_current"/>
        </var>
        <var name="save_parameters" varTemplate="t_plain">
          <label xml:lang="en">Save parameters</label>
          <help xml:lang="en">Parameter 256. Number and type are recalled; check them in the drive's manual.</help>
          <classList><class c="DYNAMIC"/></classList>
          <uses ref="p_save_parameters"/>
          <DFOAccess access="WO"/>
        </var>
        <var name="failure_reset" varTemplate="t_plain">
          <label xml:lang="en">Failure reset</label>
          <help xml:lang="en">Parameter 262. Number and type are recalled; check them in the drive's manual.</help>
          <classList><class c="DYNAMIC"/></classList>
          <uses ref="p_failure_reset"/>
          <DFOAccess access="WO"/>
        </var>
        <var name="enable_drive" varTemplate="t_plain">
          <label xml:lang="en">Enable drive</label>
          <help xml:lang="en">Parameter 314. Number and type are recalled; check them in the drive's manual.</help>
          <classList><class c="DYNAMIC"/></classList>
          <uses ref="p_enable_drive"/>
        </var>
        <var name="start_stop" varTemplate="t_plain">
          <label xml:lang="en">Start/Stop</label>
          <help xml:lang="en">Parameter 315. Number and type are recalled; check them in the drive's manual.</help>
          <classList><class c="DYNAMIC"/></classList>
          <uses ref="p_start_stop"/>
        </var>
        <var name="vendor_id" varTemplate="t_plain">
          <label xml:lang="en">Vendor ID</label>
          <uses ref="p_vendor_id"/>
          <DFOAccess access="RO"/>
        </var>
        <var name="product_code" varTemplate="t_plain">
          <label xml:lang="en">Product code</label>
          <uses ref="p_product_code"/>
          <DFOAccess access="RO"/>
        </var>
        <var name="serial_number" varTemplate="t_plain">
          <label xml:lang="en">Serial number</label>
          <uses ref="p_serial_number"/>
          <DFOAccess access="RO"/>
        </var>
        <var name="product_name" varTemplate="t_text">
          <label xml:lang="en">Product name</label>
          <uses ref="p_product_name"/>
          <DFOAccess access="RO"/>
        </var>
        <var name="poll_input_1" varTemplate="t_index">
          <label xml:lang="en">Poll word 1 from the drive</label>
          <uses ref="p_poll_input_1"/>
        </var>
        <var name="poll_input_2" varTemplate="t_index">
          <label xml:lang="en">Poll word 2 from the drive</label>
          <uses ref="p_poll_input_2"/>
        </var>
        <var name="poll_input_3" varTemplate="t_index">
          <label xml:lang="en">Poll word 3 from the drive</label>
          <uses ref="p_poll_input_3"/>
        </var>
        <var name="poll_input_4" varTemplate="t_index">
          <label xml:lang="en">Poll word 4 from the drive</label>
          <uses ref="p_poll_input_4"/>
        </var>
        <var name="poll_output_1" varTemplate="t_index">
          <label xml:lang="en">Poll word 1 to the drive</label>
          <uses ref="p_poll_output_1"/>
        </var>
        <var name="poll_output_2" varTemplate="t_index">
          <label xml:lang="en">Poll word 2 to the drive</label>
          <uses ref="p_poll_output_2"/>
        </var>
        <var name="poll_output_3" varTemplate="t_index">
          <label xml:lang="en">Poll word 3 to the drive</label>
          <uses ref="p_poll_output_3"/>
        </var>
        <var name="poll_output_4" varTemplate="t_index">
          <label xml:lang="en">Poll word 4 to the drive</label>
          <uses ref="p_poll_output_4"/>
        </var>
        <var name="virtual_inputs" varTemplate="t_bytes">
          <label xml:lang="en">Virtual digital inputs</label>
          <help xml:lang="en">All 16 parameter indexes, each with its low byte first.</help>
          <uses ref="p_virtual_inputs"/>
        </var>
        <var name="virtual_outputs" varTemplate="t_bytes">
          <label xml:lang="en">Virtual digital outputs</label>
          <help xml:lang="en">All 16 parameter indexes, each with its low byte first.</help>
          <uses ref="p_virtual_outputs"/>
        </var>
      </varList>
    </DeviceFunctionObject>
  </device>
</AIP>
