<?xml version="1.0" encoding="UTF-8"?>
<!-- An OPC UA NodeSet2: the device, a folder of all its variables, and its menus as folders that refer to them. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:dk="urn:drivekit"
                xmlns="http://opcfoundation.org/UA/2011/03/UANodeSet.xsd"
                xmlns:uax="http://opcfoundation.org/UA/2008/02/Types.xsd" xmlns:str="http://exslt.org/strings"
                exclude-result-prefixes="dk str">
  <xsl:import href="common.xsl"/>
  <xsl:include href="losses.xsl"/>
  <xsl:output method="xml" encoding="UTF-8" indent="yes"/>

  <xsl:key name="line" match="m_entry" use="concat(../@uniqueID, ' ', @ref)"/>
  <xsl:variable name="units" select="document('nodeset-units.xml')/units"/>
  <xsl:variable name="identity" select="/AIP/device/DeviceIdentityObject"/>
  <xsl:variable name="tag" select="translate($lang, 'ABCDEFGHIJKLMNOPQRSTUVWXYZ_', 'abcdefghijklmnopqrstuvwxyz-')"/>
  <xsl:variable name="aliases" select="'Boolean=1 SByte=2 Byte=3 Int16=4 UInt16=5 Int32=6 UInt32=7 Int64=8 UInt64=9 Float=10
    Double=11 String=12 ByteString=15 LocalizedText=21 Organizes=35 HasTypeDefinition=40 HasProperty=46 HasComponent=47
    Range=884 EUInformation=887 EnumValueType=7594'"/>

  <xsl:template match="/">
    <!-- The name space and the device's BrowseName do not follow $lang, so that addresses stay as they are. -->
    <xsl:variable name="vendor"><xsl:apply-templates select="$identity/vendor" mode="english"/></xsl:variable>
    <xsl:variable name="product">
      <xsl:apply-templates select="$identity/designation" mode="english"/>
      <xsl:if test="not($identity/designation/const)">drive</xsl:if>
    </xsl:variable>
    <xsl:variable name="uri" select="concat('urn:drivekit:', str:encode-uri($vendor, true()), ':', str:encode-uri($product, true()))"/>
    <UANodeSet LastModified="{$date}">
      <NamespaceUris><Uri><xsl:value-of select="$uri"/></Uri></NamespaceUris>
      <Models>
        <Model ModelUri="{$uri}" Version="1.0.0" PublicationDate="{$date}">
          <RequiredModel ModelUri="http://opcfoundation.org/UA/" Version="1.04" PublicationDate="2019-05-01T00:00:00Z"/>
        </Model>
      </Models>
      <Aliases>
        <xsl:for-each select="str:tokenize($aliases)">
          <Alias Alias="{substring-before(., '=')}">i=<xsl:value-of select="substring-after(., '=')"/></Alias>
        </xsl:for-each>
      </Aliases>
      <UAObject NodeId="ns=1;s=Device" BrowseName="1:{normalize-space($product)}">
        <xsl:call-template name="names">
          <xsl:with-param name="labels" select="$identity/designation/const"/>
          <xsl:with-param name="help" select="$identity/deviceText/const"/>
          <xsl:with-param name="otherwise" select="$product"/>
        </xsl:call-template>
        <References>
          <Reference ReferenceType="HasTypeDefinition">i=58</Reference>
          <Reference ReferenceType="Organizes" IsForward="false">i=85</Reference>
        </References>
      </UAObject>
      <xsl:apply-templates select="$identity/*[const and not(self::deviceText)]" mode="identity"/>
      <xsl:call-template name="folder"><xsl:with-param name="name" select="'Variables'"/></xsl:call-template>
      <xsl:apply-templates select="/AIP/device/DeviceFunctionObject/varList/var[not(@dk:hidden)]"/>
      <xsl:for-each select="/AIP/device/DeviceFunctionObject/varList/var[@dk:hidden]">
        <xsl:message>lost: variables that are hidden at this --level and --set are left out | <xsl:value-of select="@name"/></xsl:message>
      </xsl:for-each>
      <xsl:for-each select="/AIP/device/DeviceFunctionObject/menuList">
        <xsl:call-template name="folder"><xsl:with-param name="name" select="'Menus'"/></xsl:call-template>
        <xsl:apply-templates select="menu"/>
      </xsl:for-each>
    </UANodeSet>
    <xsl:if test="/AIP/device/DeviceManagerObject/communicationEntity/*">
      <xsl:message>lost: a NodeSet has values in their units: bus addresses, scales and other facts of the bus are not carried</xsl:message>
    </xsl:if>
  </xsl:template>

  <xsl:template match="*" mode="english">
    <xsl:call-template name="text">
      <xsl:with-param name="texts" select="const"/>
      <xsl:with-param name="language" select="'en'"/>
    </xsl:call-template>
  </xsl:template>

  <!-- ==== Texts ==== -->

  <!-- Every language. A reader may keep only the first or only the last, so that of $lang is both: the second time
       with no locale, since a locale may stand only once. -->
  <xsl:template name="localized">
    <xsl:param name="texts"/>
    <xsl:param name="as"/>
    <xsl:for-each select="$texts">
      <xsl:sort select="8 * (@xml:lang = $tag) + 4 * lang(substring-before(concat($tag, '-'), '-')) + 2 * lang('en') + not(@xml:lang)"
                data-type="number" order="descending"/>
      <xsl:element name="{$as}">
        <xsl:if test="@xml:lang"><xsl:attribute name="Locale"><xsl:value-of select="@xml:lang"/></xsl:attribute></xsl:if>
        <xsl:value-of select="."/>
      </xsl:element>
    </xsl:for-each>
    <xsl:if test="$texts[2] and not($texts[not(@xml:lang)])">
      <xsl:element name="{$as}"><xsl:call-template name="text"><xsl:with-param name="texts" select="$texts"/></xsl:call-template></xsl:element>
    </xsl:if>
  </xsl:template>

  <xsl:template name="names">
    <xsl:param name="labels" select="label"/>
    <xsl:param name="help" select="help"/>
    <xsl:param name="otherwise"/>
    <xsl:if test="not($labels)"><DisplayName><xsl:value-of select="$otherwise"/></DisplayName></xsl:if>
    <xsl:call-template name="localized">
      <xsl:with-param name="texts" select="$labels"/>
      <xsl:with-param name="as" select="'DisplayName'"/>
    </xsl:call-template>
    <xsl:if test="$help">
      <xsl:call-template name="localized">
        <xsl:with-param name="texts" select="$help"/>
        <xsl:with-param name="as" select="'Description'"/>
      </xsl:call-template>
    </xsl:if>
  </xsl:template>

  <!-- The inside of a LocalizedText value, which has one language. -->
  <xsl:template name="one-text">
    <xsl:param name="texts" select="label"/>
    <xsl:param name="otherwise" select="''"/>
    <xsl:variable name="wording">
      <xsl:call-template name="text">
        <xsl:with-param name="texts" select="$texts"/>
        <xsl:with-param name="otherwise" select="$otherwise"/>
      </xsl:call-template>
    </xsl:variable>
    <xsl:for-each select="$texts[. = $wording][1]/@xml:lang"><uax:Locale><xsl:value-of select="."/></uax:Locale></xsl:for-each>
    <uax:Text><xsl:value-of select="$wording"/></uax:Text>
  </xsl:template>

  <!-- ==== Folders and properties ==== -->

  <xsl:template name="folder">
    <xsl:param name="name"/>
    <UAObject NodeId="ns=1;s={$name}" BrowseName="1:{$name}" ParentNodeId="ns=1;s=Device">
      <DisplayName><xsl:value-of select="$name"/></DisplayName>
      <References>
        <Reference ReferenceType="HasTypeDefinition">i=61</Reference>
        <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Device</Reference>
      </References>
    </UAObject>
  </xsl:template>

  <xsl:template match="menu">
    <UAObject NodeId="ns=1;s=Menus/{@uniqueID}" BrowseName="1:{@uniqueID}">
      <xsl:call-template name="names"><xsl:with-param name="otherwise" select="@uniqueID"/></xsl:call-template>
      <References>
        <Reference ReferenceType="HasTypeDefinition">i=61</Reference>
        <xsl:if test="@dk:top"><Reference ReferenceType="Organizes" IsForward="false">ns=1;s=Menus</Reference></xsl:if>
        <!-- OPC UA allows a reference only once. -->
        <xsl:for-each select="m_entry[count(. | key('line', concat(../@uniqueID, ' ', @ref))[1]) = 1]">
          <xsl:choose>
            <xsl:when test="@kind = 'menu'"><Reference ReferenceType="Organizes">ns=1;s=Menus/<xsl:value-of select="@ref"/></Reference></xsl:when>
            <xsl:when test="not(key('var', @ref)/@dk:hidden)">
              <Reference ReferenceType="Organizes">ns=1;s=Variables/<xsl:value-of select="@ref"/></Reference>
            </xsl:when>
          </xsl:choose>
        </xsl:for-each>
      </References>
    </UAObject>
    <xsl:apply-templates select="visible | helpFileRef" mode="lose"/>
  </xsl:template>

  <xsl:template name="property">
    <xsl:param name="name"/>
    <xsl:param name="type"/>
    <xsl:param name="value"/>
    <xsl:param name="length" select="0"/>
    <xsl:param name="parent" select="concat('ns=1;s=Variables/', @name)"/>
    <xsl:param name="space" select="''"/>
    <UAVariable NodeId="{$parent}/{$name}" BrowseName="{$space}{$name}" ParentNodeId="{$parent}" DataType="{$type}">
      <xsl:if test="$length">
        <xsl:attribute name="ValueRank">1</xsl:attribute>
        <xsl:attribute name="ArrayDimensions"><xsl:value-of select="$length"/></xsl:attribute>
      </xsl:if>
      <DisplayName><xsl:value-of select="$name"/></DisplayName>
      <References>
        <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
        <Reference ReferenceType="HasProperty" IsForward="false"><xsl:value-of select="$parent"/></Reference>
      </References>
      <Value><xsl:copy-of select="$value"/></Value>
    </UAVariable>
  </xsl:template>

  <xsl:template name="text-property">
    <xsl:param name="name"/>
    <xsl:param name="texts"/>
    <xsl:param name="parent" select="concat('ns=1;s=Variables/', @name)"/>
    <xsl:param name="space" select="''"/>
    <xsl:call-template name="property">
      <xsl:with-param name="name" select="$name"/>
      <xsl:with-param name="type" select="'LocalizedText'"/>
      <xsl:with-param name="parent" select="$parent"/>
      <xsl:with-param name="space" select="$space"/>
      <xsl:with-param name="value">
        <uax:LocalizedText><xsl:call-template name="one-text"><xsl:with-param name="texts" select="$texts"/></xsl:call-template></uax:LocalizedText>
      </xsl:with-param>
    </xsl:call-template>
  </xsl:template>

  <xsl:template match="*" mode="identity">
    <xsl:variable name="names" select="' vendor=Manufacturer vendorText=ManufacturerText family=Family deviceType=DeviceClass designation=Model orderNumber=OrderNumber version=Version '"/>
    <xsl:call-template name="text-property">
      <xsl:with-param name="name" select="substring-before(substring-after($names, concat(' ', name(), '=')), ' ')"/>
      <xsl:with-param name="texts" select="const"/>
      <xsl:with-param name="parent" select="'ns=1;s=Device'"/>
      <xsl:with-param name="space" select="'1:'"/>
    </xsl:call-template>
  </xsl:template>

  <!-- ==== Variables ==== -->

  <!-- The wire's type is the exact one, unless a scale or a method stands between it and the user. -->
  <xsl:template name="data-type">
    <xsl:param name="item"/>
    <xsl:variable name="wires" select="' 0001=Boolean 0002=SByte 0003=Int16 0004=Int32 0005=Byte 0006=UInt16 0007=UInt32 0008=Float 0009=String 000A=ByteString 000B=String 000C=UInt64 000D=UInt64 000F=ByteString 0000=ByteString 0010=Int32 0011=Double 0012=Int64 0013=Int64 0014=Int64 0015=Int64 0016=UInt32 0018=UInt64 0019=UInt64 001A=UInt64 001B=UInt64 001C=Byte 001D=UInt16 001E=UInt32 001F=UInt64 '"/>
    <xsl:variable name="shown" select="' VT_BOOL=Boolean VT_UI1=Byte VT_I2=Int16 VT_I4=Int32 VT_BSTR=String VT_DATE=Double VT_CY=Double VT_R4=Float VT_R8=Double ARRAY_OF_VT_UI1=ByteString '"/>
    <xsl:choose>
      <xsl:when test="scalingFactor or scalingOffset">Double</xsl:when>
      <xsl:when test="not($item) or postReadFunc or (preWriteFunc and DFOAccess/@access = 'WO') or type/@t = 'VT_BOOL'">
        <xsl:value-of select="substring-before(substring-after($shown, concat(' ', type/@t, '=')), ' ')"/>
      </xsl:when>
      <xsl:otherwise><xsl:value-of select="substring-before(substring-after($wires, concat(' ', $item/@dk:dataType, '=')), ' ')"/></xsl:otherwise>
    </xsl:choose>
  </xsl:template>

  <xsl:template name="access-level">
    <xsl:param name="item"/>
    <xsl:variable name="reads" select="not(DFOAccess/@access = 'WO' or $item/@access = 'WO')"/>
    <xsl:variable name="writes" select="not(DFOAccess/@access = 'RO' or $item/@access = 'RO' or $item/@direction = 'I')"/>
    <xsl:variable name="reachable" select="$item[not(@enabled = 'NO')] or classList/class/@c = 'LOCAL'"/>
    <xsl:value-of select="$reachable * ($reads + 2 * $writes)"/>
  </xsl:template>

  <xsl:template name="default">
    <xsl:param name="type"/>
    <xsl:variable name="value" select="defaultvalue | @dk:default[not(../defaultvalue)]"/>
    <xsl:variable name="number" select="@dk:default | defaultvalue[not(../@dk:default)]"/>
    <xsl:choose>
      <xsl:when test="not($value)"/>
      <xsl:when test="$type = 'String'"><Value><uax:String><xsl:value-of select="$value"/></uax:String></Value></xsl:when>
      <xsl:when test="$type = 'ByteString' or contains(@dk:rawDefault, '$') or (postReadFunc and not(defaultvalue))">
        <xsl:message>lost: defaults that are bytes, or depend on the node or on a method, are not carried | <xsl:value-of select="@name"/></xsl:message>
      </xsl:when>
      <xsl:when test="$type = 'Boolean'"><Value><uax:Boolean><xsl:value-of select="$number != '0'"/></uax:Boolean></Value></xsl:when>
      <xsl:otherwise><Value><xsl:element name="uax:{$type}"><xsl:value-of select="$number"/></xsl:element></Value></xsl:otherwise>
    </xsl:choose>
  </xsl:template>

  <xsl:template match="var">
    <xsl:variable name="item" select="key('item', uses/@ref)[1]"/>
    <xsl:variable name="type"><xsl:call-template name="data-type"><xsl:with-param name="item" select="$item"/></xsl:call-template></xsl:variable>
    <xsl:variable name="level"><xsl:call-template name="access-level"><xsl:with-param name="item" select="$item"/></xsl:call-template></xsl:variable>
    <xsl:variable name="is-number" select="not(contains('Boolean ByteString', $type) and $type != 'Byte')"/>
    <!-- An item's list has raw values, which are the variable's only where nothing converts them. -->
    <xsl:variable name="list" select="key('enum', type/@enum_ref) |
        $item/enumeration[not(current()/type/@enum_ref or current()/scalingFactor or current()/scalingOffset or current()/postReadFunc)]"/>
    <xsl:variable name="bits" select="$list[$is-number and current()/type/@enum = 'bit_enumerated']"/>
    <xsl:variable name="states" select="$list[$type = 'Boolean'][enumEntry/@value = 0 and enumEntry/@value = 1]"/>
    <!-- EnumValues are Int64: of 19 digits, compare the halves, which doubles hold exactly. -->
    <xsl:variable name="values" select="$list[$is-number and not($bits)][not(enumEntry[not(starts-with(@value, '-'))]
        [string-length(@value) &gt; 19 or (string-length(@value) = 19 and
         substring(@value, 1, 10) + (substring(@value, 11) &gt; 854775807) &gt; 9223372036)])]"/>
    <xsl:variable name="unit" select="unit[not(@kind)]"/>
    <xsl:variable name="low" select="limits/minval/@val[current()/postReadFunc or not(current()/@dk:low)] | @dk:low[not(../postReadFunc)]"/>
    <xsl:variable name="high" select="limits/maxval/@val[current()/postReadFunc or not(current()/@dk:high)] | @dk:high[not(../postReadFunc)]"/>
    <xsl:variable name="discrete" select="$values[not(@open)]"/>
    <xsl:variable name="ranged" select="$is-number and $low and $high and
        (@dk:min or @dk:max or limits/* or $item/datatype/@bits or (not($bits or $discrete) and ($unit or scalingFactor)))"/>

    <UAVariable NodeId="ns=1;s=Variables/{@name}" BrowseName="1:{@name}" ParentNodeId="ns=1;s=Variables" DataType="{$type}"
                AccessLevel="{$level}" UserAccessLevel="{$level}">
      <xsl:call-template name="names">
        <xsl:with-param name="labels" select="label | $item/label[not(current()/label)]"/>
        <xsl:with-param name="help" select="help | $item/help[not(current()/help)]"/>
        <xsl:with-param name="otherwise" select="@name"/>
      </xsl:call-template>
      <References>
        <Reference ReferenceType="HasTypeDefinition">
          <xsl:choose>
            <xsl:when test="$bits">i=11487</xsl:when><!-- OptionSetType -->
            <xsl:when test="$states">i=2373</xsl:when><!-- TwoStateDiscreteType -->
            <xsl:when test="$discrete">i=11238</xsl:when><!-- MultiStateValueDiscreteType -->
            <xsl:when test="$ranged">i=2368</xsl:when><!-- AnalogItemType -->
            <xsl:when test="$unit and $is-number">i=15318</xsl:when><!-- BaseAnalogType -->
            <xsl:otherwise>i=63</xsl:otherwise><!-- BaseDataVariableType -->
          </xsl:choose>
        </Reference>
        <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Variables</Reference>
      </References>
      <xsl:call-template name="default"><xsl:with-param name="type" select="string($type)"/></xsl:call-template>
    </UAVariable>

    <xsl:if test="$ranged">
      <xsl:call-template name="range">
        <xsl:with-param name="low" select="$low"/>
        <xsl:with-param name="high" select="$high"/>
      </xsl:call-template>
    </xsl:if>
    <xsl:if test="$unit"><xsl:call-template name="unit"/></xsl:if>
    <xsl:if test="$bits"><xsl:call-template name="bits"><xsl:with-param name="list" select="$bits"/></xsl:call-template></xsl:if>
    <xsl:if test="$values"><xsl:call-template name="values"><xsl:with-param name="list" select="$values"/></xsl:call-template></xsl:if>
    <xsl:if test="$states">
      <xsl:call-template name="text-property">
        <xsl:with-param name="name" select="'FalseState'"/>
        <xsl:with-param name="texts" select="$states/enumEntry[@value = 0]/label"/>
      </xsl:call-template>
      <xsl:call-template name="text-property">
        <xsl:with-param name="name" select="'TrueState'"/>
        <xsl:with-param name="texts" select="$states/enumEntry[@value = 1]/label"/>
      </xsl:call-template>
    </xsl:if>

    <xsl:if test="($list or $item/enumeration) and not($bits or $states or $values)">
      <xsl:message>lost: a list that does not suit the variable's OPC UA type is not carried | <xsl:value-of select="@name"/></xsl:message>
    </xsl:if>
    <xsl:if test="$list/enumEntry/label[2]">
      <xsl:message>lost: names of values and bits are carried in one language; choose it with --lang | <xsl:value-of select="@name"/></xsl:message>
    </xsl:if>
    <xsl:if test="$item/range/stepVal or $item/datatype/@length or ($is-number and limits/* and not($ranged))">
      <xsl:message>lost: steps, greatest lengths and a limit without its other end are not carried | <xsl:value-of select="@name"/></xsl:message>
    </xsl:if>
    <xsl:if test="$ranged and contains($type, 'Int64') and (@dk:max &gt;= 9007199254740992 or @dk:min &lt;= -9007199254740992 or
                  @dk:min &gt;= 9007199254740992 or @dk:max &lt;= -9007199254740992)">
      <xsl:message>lost: EURange has doubles, so readers round limits beyond 2^53 | <xsl:value-of select="@name"/></xsl:message>
    </xsl:if>
    <xsl:if test="not(@dk:implicit)"><xsl:apply-templates select="*" mode="lose"/></xsl:if>
  </xsl:template>

  <xsl:template name="range">
    <xsl:param name="low"/>
    <xsl:param name="high"/>
    <xsl:call-template name="property">
      <xsl:with-param name="name" select="'EURange'"/>
      <xsl:with-param name="type" select="'Range'"/>
      <xsl:with-param name="value">
        <uax:ExtensionObject>
          <uax:TypeId><uax:Identifier>i=885</uax:Identifier></uax:TypeId>
          <uax:Body>
            <uax:Range><uax:Low><xsl:value-of select="$low"/></uax:Low><uax:High><xsl:value-of select="$high"/></uax:High></uax:Range>
          </uax:Body>
        </uax:ExtensionObject>
      </xsl:with-param>
    </xsl:call-template>
  </xsl:template>

  <xsl:template name="unit">
    <xsl:variable name="spelling" select="concat(' ', translate(normalize-space(unit), ' ', '·'), ' ')"/>
    <xsl:variable name="known" select="$units/unit[contains(@spellings, $spelling)]"/>
    <xsl:if test="not($known)">
      <xsl:message>lost: a unit with no known UNECE code has its text and the UnitId -1 | <xsl:value-of select="@name"/></xsl:message>
    </xsl:if>
    <xsl:call-template name="property">
      <xsl:with-param name="name" select="'EngineeringUnits'"/>
      <xsl:with-param name="type" select="'EUInformation'"/>
      <xsl:with-param name="value">
        <uax:ExtensionObject>
          <uax:TypeId><uax:Identifier>i=888</uax:Identifier></uax:TypeId>
          <uax:Body>
            <uax:EUInformation>
              <uax:NamespaceUri>http://www.opcfoundation.org/UA/units/un/cefact</uax:NamespaceUri>
              <uax:UnitId><xsl:value-of select="$known/@id"/><xsl:if test="not($known)">-1</xsl:if></uax:UnitId>
              <uax:DisplayName><uax:Text><xsl:value-of select="unit"/></uax:Text></uax:DisplayName>
              <uax:Description><uax:Text><xsl:value-of select="unit"/></uax:Text></uax:Description>
            </uax:EUInformation>
          </uax:Body>
        </uax:ExtensionObject>
      </xsl:with-param>
    </xsl:call-template>
  </xsl:template>

  <xsl:template name="values">
    <xsl:param name="list"/>
    <xsl:call-template name="property">
      <xsl:with-param name="name" select="'EnumValues'"/>
      <xsl:with-param name="type" select="'EnumValueType'"/>
      <xsl:with-param name="length" select="count($list/enumEntry)"/>
      <xsl:with-param name="value">
        <uax:ListOfExtensionObject>
          <xsl:for-each select="$list/enumEntry">
            <uax:ExtensionObject>
              <uax:TypeId><uax:Identifier>i=7616</uax:Identifier></uax:TypeId>
              <uax:Body>
                <uax:EnumValueType>
                  <uax:Value><xsl:value-of select="@value"/></uax:Value>
                  <uax:DisplayName>
                    <xsl:call-template name="one-text"><xsl:with-param name="otherwise" select="@value"/></xsl:call-template>
                  </uax:DisplayName>
                  <xsl:if test="help">
                    <uax:Description><xsl:call-template name="one-text"><xsl:with-param name="texts" select="help"/></xsl:call-template></uax:Description>
                  </xsl:if>
                </uax:EnumValueType>
              </uax:Body>
            </uax:ExtensionObject>
          </xsl:for-each>
        </uax:ListOfExtensionObject>
      </xsl:with-param>
    </xsl:call-template>
    <xsl:if test="not($list/@open)">
      <xsl:call-template name="text-property">
        <xsl:with-param name="name" select="'ValueAsText'"/>
        <xsl:with-param name="texts" select="$list/enumEntry[@value = string(current()/@dk:default)]/label"/>
      </xsl:call-template>
    </xsl:if>
  </xsl:template>

  <!-- A text's place in the array is its bit, so bits without a name get an empty one. -->
  <xsl:template name="bits">
    <xsl:param name="list"/>
    <xsl:variable name="length" select="1 + $list/enumEntry[not(@value &lt; $list/enumEntry/@value)]/@value"/>
    <xsl:call-template name="property">
      <xsl:with-param name="name" select="'OptionSetValues'"/>
      <xsl:with-param name="type" select="'LocalizedText'"/>
      <xsl:with-param name="length" select="$length"/>
      <xsl:with-param name="value">
        <uax:ListOfLocalizedText>
          <xsl:for-each select="str:tokenize(str:padding($length, 'x'), '')">
            <xsl:variable name="bit" select="position() - 1"/>
            <uax:LocalizedText>
              <xsl:call-template name="one-text"><xsl:with-param name="texts" select="$list/enumEntry[@value = $bit]/label"/></xsl:call-template>
            </uax:LocalizedText>
          </xsl:for-each>
        </uax:ListOfLocalizedText>
      </xsl:with-param>
    </xsl:call-template>
    <xsl:if test="$list/enumEntry/help">
      <xsl:message>lost: the help of single bits is not carried | <xsl:value-of select="@name"/></xsl:message>
    </xsl:if>
  </xsl:template>
</xsl:stylesheet>
