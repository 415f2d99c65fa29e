<?xml version="1.0" encoding="UTF-8"?>
<!-- What an XDD says of the whole device: file, identity, facts, bit rates and features. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:dk="urn:drivekit"
                xmlns:co="http://www.canopen.org/xml/1.1" xmlns:func="http://exslt.org/functions"
                xmlns:date="http://exslt.org/dates-and-times" xmlns:str="http://exslt.org/strings"
                extension-element-prefixes="func" exclude-result-prefixes="dk date str">
  <xsl:key name="fact" match="propertyList/property" use="concat(@group, '/', @name)"/>
  <xsl:key name="facts" match="propertyList/property" use="@group"/>

  <xsl:variable name="source" select="/"/>
  <xsl:variable name="identity" select="/AIP/device/DeviceIdentityObject"/>
  <xsl:variable name="product">
    <xsl:call-template name="english"><xsl:with-param name="texts" select="$identity/designation/const"/></xsl:call-template>
  </xsl:variable>
  <xsl:variable name="rates" select="str:tokenize('10 20 50 100 125 250 500 800 1000')"/>
  <xsl:variable name="commissioned" select="$identity/@node or key('fact', 'DeviceComissioning/NodeID')"/>

  <!-- The facts that have a place of their own, or that describe the file which this one replaces. -->
  <xsl:variable name="placed" select="concat(' ', normalize-space('
    FileInfo/FileName FileInfo/FileVersion FileInfo/CreationDate FileInfo/CreatedBy FileInfo/Description
    FileInfo/ModificationDate FileInfo/ModificationTime FileInfo/ModifiedBy FileInfo/EDSVersion
    DeviceInfo/VendorName DeviceInfo/VendorNumber DeviceInfo/ProductName DeviceInfo/ProductNumber DeviceInfo/OrderCode
    DeviceInfo/RevisionNumber DeviceInfo/SimpleBootUpMaster DeviceInfo/SimpleBootUpSlave DeviceInfo/Granularity
    DeviceInfo/DynamicChannelsSupported DeviceInfo/GroupMessaging DeviceInfo/NrOfRXPDO DeviceInfo/NrOfTXPDO
    DeviceInfo/LSS_Supported DeviceInfo/BaudRate_10 DeviceInfo/BaudRate_20 DeviceInfo/BaudRate_50 DeviceInfo/BaudRate_100
    DeviceInfo/BaudRate_125 DeviceInfo/BaudRate_250 DeviceInfo/BaudRate_500 DeviceInfo/BaudRate_800
    DeviceInfo/BaudRate_1000 baudRate/auto-baudRate baudRate/defaultValue DeviceIdentity/versionSW
    DeviceIdentity/versionFW DeviceIdentity/versionHW DeviceIdentity/vendorID DeviceIdentity/productID
    DummyUsage/Dummy0001 DummyUsage/Dummy0002 DummyUsage/Dummy0003 DummyUsage/Dummy0004 DummyUsage/Dummy0005
    DummyUsage/Dummy0006 DummyUsage/Dummy0007 CANopenGeneralFeatures/selfStartingDevice
    CANopenGeneralFeatures/SDORequestingDevice CANopenMasterFeatures/flyingMaster CANopenMasterFeatures/SDOManager
    CANopenMasterFeatures/configurationManager CANopenMasterFeatures/layerSettingServiceMaster'), ' ',
    substring('DeviceComissioning/NodeID DeviceComissioning/NodeName DeviceComissioning/Baudrate DeviceComissioning/NetNumber DeviceComissioning/NetworkName DeviceComissioning/CANopenManager ', 1, 999 * $commissioned))"/>

  <func:function name="dk:fact">
    <xsl:param name="key"/>
    <xsl:variable name="value"><xsl:for-each select="$source"><xsl:value-of select="key('fact', $key)/@value"/></xsl:for-each></xsl:variable>
    <func:result select="string($value)"/>
  </func:function>

  <func:function name="dk:or">
    <xsl:param name="text"/>
    <xsl:param name="otherwise"/>
    <func:result select="concat($text, substring($otherwise, 1, string-length($otherwise) * not(string($text))))"/>
  </func:function>

  <func:function name="dk:hex">
    <xsl:param name="digits"/>
    <xsl:variable name="last" select="substring($digits, string-length($digits))"/>
    <xsl:choose>
      <xsl:when test="not($digits)"><func:result select="0"/></xsl:when>
      <xsl:otherwise>
        <func:result select="16 * dk:hex(substring($digits, 1, string-length($digits) - 1)) + string-length(substring-before('0123456789abcdef', $last))"/>
      </xsl:otherwise>
    </xsl:choose>
  </func:function>

  <!-- A fact that is a small count or a truth, in decimal or hex; 0 if absent. Doubles hold these exactly. -->
  <func:function name="dk:count">
    <xsl:param name="key"/>
    <xsl:param name="most" select="255"/>
    <xsl:variable name="text" select="translate(normalize-space(dk:fact($key)), 'ABCDEFXLRSTU', 'abcdefxlrstu')"/>
    <xsl:variable name="number">
      <xsl:choose>
        <xsl:when test="not($text) or $text = 'false'">0</xsl:when>
        <xsl:when test="$text = 'true'">1</xsl:when>
        <xsl:when test="not(translate($text, '0123456789', ''))"><xsl:value-of select="$text"/></xsl:when>
        <xsl:when test="starts-with($text, '0x') and string-length($text) &lt;= 10 and translate($text, '0123456789abcdef', '') = 'x'">
          <xsl:value-of select="format-number(dk:hex(substring($text, 3)), '0')"/>
        </xsl:when>
      </xsl:choose>
    </xsl:variable>
    <xsl:choose>
      <xsl:when test="$number &lt;= $most"><func:result select="string($number)"/></xsl:when>
      <xsl:otherwise>
        <xsl:message>lost: a fact that is no fitting number became 0 | <xsl:value-of select="$key"/></xsl:message>
        <func:result select="'0'"/>
      </xsl:otherwise>
    </xsl:choose>
  </func:function>

  <xsl:template name="profile-header">
    <xsl:param name="title"/>
    <xsl:param name="class"/>
    <ProfileHeader>
      <ProfileIdentification>CANopen <xsl:value-of select="$title"/> profile</ProfileIdentification>
      <ProfileRevision>1.1</ProfileRevision>
      <ProfileName><xsl:value-of select="$product"/></ProfileName>
      <ProfileSource/>
      <ProfileClassID><xsl:value-of select="$class"/></ProfileClassID>
      <ISO15745Reference>
        <ISO15745Part>1</ISO15745Part>
        <ISO15745Edition>1</ISO15745Edition>
        <ProfileTechnology>CANopen</ProfileTechnology>
      </ISO15745Reference>
    </ProfileHeader>
  </xsl:template>

  <xsl:template name="file-attributes">
    <xsl:variable name="eds" select="dk:fact('FileInfo/CreationDate')"/>
    <xsl:variable name="stated" select="date:date(concat(substring($eds, 7), '-', substring($eds, 1, 5)))"/>
    <xsl:variable name="today" select="substring($date, 1, 10)"/>
    <xsl:attribute name="formatName">CANopen</xsl:attribute>
    <xsl:attribute name="formatVersion">1.0</xsl:attribute>
    <xsl:attribute name="fileName"><xsl:value-of select="translate(normalize-space(dk:or($product, 'drive')), ' /\:', '____')"/>.xdd</xsl:attribute>
    <xsl:attribute name="fileCreator"><xsl:value-of select="dk:or(dk:fact('FileInfo/CreatedBy'), /AIP/device/@fileCreator)"/></xsl:attribute>
    <xsl:attribute name="fileCreationDate"><xsl:value-of select="dk:or($stated, dk:or(date:date(/AIP/device/@fileCreationDate), $today))"/></xsl:attribute>
    <xsl:attribute name="fileModifiedBy">drivekit <xsl:value-of select="$version"/></xsl:attribute>
    <xsl:attribute name="fileModificationDate"><xsl:value-of select="$today"/></xsl:attribute>
    <xsl:attribute name="fileVersion"><xsl:value-of select="dk:or(dk:fact('FileInfo/FileVersion'), /AIP/device/@fileVersion)"/></xsl:attribute>
  </xsl:template>

  <xsl:template match="*" mode="one-language">
    <xsl:call-template name="english"><xsl:with-param name="texts" select="const"/></xsl:call-template>
    <xsl:if test="const[2]">
      <xsl:message>lost: the names of the vendor and product are carried in one language | <xsl:value-of select="name()"/></xsl:message>
    </xsl:if>
  </xsl:template>

  <xsl:template match="*" mode="all-languages">
    <xsl:param name="as" select="'description'"/>
    <xsl:call-template name="texts">
      <xsl:with-param name="texts" select="const"/>
      <xsl:with-param name="as" select="$as"/>
    </xsl:call-template>
  </xsl:template>

  <xsl:template match="DeviceIdentityObject">
    <co:DeviceIdentity>
      <co:vendorName><xsl:apply-templates select="vendor" mode="one-language"/></co:vendorName>
      <xsl:for-each select="vendor/@vendorID"><co:vendorID><xsl:value-of select="."/></co:vendorID></xsl:for-each>
      <xsl:if test="vendorText"><co:vendorText><xsl:apply-templates select="vendorText" mode="all-languages"/></co:vendorText></xsl:if>
      <xsl:if test="deviceType">
        <co:deviceFamily>
          <xsl:apply-templates select="deviceType" mode="all-languages"><xsl:with-param name="as" select="'label'"/></xsl:apply-templates>
        </co:deviceFamily>
      </xsl:if>
      <xsl:if test="family"><co:productFamily><xsl:apply-templates select="family" mode="one-language"/></co:productFamily></xsl:if>
      <co:productName><xsl:apply-templates select="designation" mode="one-language"/></co:productName>
      <xsl:for-each select="designation/@deviceID"><co:productID><xsl:value-of select="."/></co:productID></xsl:for-each>
      <xsl:if test="deviceText"><co:productText><xsl:apply-templates select="deviceText" mode="all-languages"/></co:productText></xsl:if>
      <xsl:if test="orderNumber"><co:orderNumber><xsl:apply-templates select="orderNumber" mode="one-language"/></co:orderNumber></xsl:if>
      <xsl:variable name="versions" select="key('facts', 'DeviceIdentity')[@name = 'versionSW' or @name = 'versionFW' or @name = 'versionHW']"/>
      <xsl:if test="version/const and not(version/const = $versions/@value)">
        <co:version versionType="SW"><xsl:apply-templates select="version" mode="one-language"/></co:version>
      </xsl:if>
      <xsl:for-each select="$versions">
        <co:version versionType="{substring(@name, 8)}"><xsl:value-of select="@value"/></co:version>
      </xsl:for-each>
    </co:DeviceIdentity>
  </xsl:template>

  <xsl:template name="characteristic">
    <xsl:param name="name" select="@name"/>
    <xsl:param name="value" select="@value"/>
    <co:characteristic>
      <co:characteristicName><label lang="en"><xsl:value-of select="$name"/></label></co:characteristicName>
      <co:characteristicContent><label lang="en"><xsl:value-of select="$value"/></label></co:characteristicContent>
    </co:characteristic>
  </xsl:template>

  <!-- Facts with no place in CiA 311 stand in a list whose category is their group in brackets. -->
  <xsl:template name="device-function">
    <co:DeviceFunction>
      <co:capabilities>
        <co:characteristicsList>
          <xsl:call-template name="characteristic">
            <xsl:with-param name="name" select="'Communication'"/>
            <xsl:with-param name="value" select="'CANopen'"/>
          </xsl:call-template>
        </co:characteristicsList>
        <co:characteristicsList>
          <category><label lang="en">[DeviceInfo]</label></category>
          <xsl:call-template name="characteristic">
            <xsl:with-param name="name" select="'RevisionNumber'"/>
            <xsl:with-param name="value" select="$identity/version/@revision"/>
          </xsl:call-template>
        </co:characteristicsList>
        <xsl:for-each select="/AIP/device/DeviceManagerObject/propertyList/property[not(@group = preceding-sibling::*[1]/@group)]">
          <xsl:variable name="rest" select="key('facts', self::*[count(. | key('facts', @group)[1]) = 1]/@group)
                                            [not(contains($placed, concat(' ', @group, '/', @name, ' ')))]"/>
          <xsl:if test="$rest">
            <co:characteristicsList>
              <category><label lang="en">[<xsl:value-of select="@group"/>]</label></category>
              <xsl:for-each select="$rest"><xsl:call-template name="characteristic"/></xsl:for-each>
            </co:characteristicsList>
          </xsl:if>
        </xsl:for-each>
      </co:capabilities>
    </co:DeviceFunction>
  </xsl:template>

  <xsl:template name="dummy-usage">
    <xsl:variable name="dummies" select="key('facts', 'DummyUsage')[contains($placed, concat(' DummyUsage/', @name, ' '))]"/>
    <xsl:if test="$dummies">
      <dummyUsage>
        <xsl:for-each select="$dummies"><dummy entry="{@name}={number(dk:count(concat('DummyUsage/', @name)) != 0)}"/></xsl:for-each>
      </dummyUsage>
    </xsl:if>
  </xsl:template>

  <xsl:template name="transport-layers">
    <xsl:variable name="supported" select="$rates[dk:count(concat('DeviceInfo/BaudRate_', .)) != 0]"/>
    <xsl:variable name="automatic" select="dk:count('baudRate/auto-baudRate') != 0"/>
    <xsl:variable name="preset" select="dk:fact('baudRate/defaultValue')"/>
    <TransportLayers>
      <PhysicalLayer>
        <baudRate>
          <xsl:if test="$preset = 'auto-baudRate' or $rates[concat(., ' Kbps') = $preset]">
            <xsl:attribute name="defaultValue"><xsl:value-of select="$preset"/></xsl:attribute>
          </xsl:if>
          <xsl:for-each select="$supported"><supportedBaudRate value="{.} Kbps"/></xsl:for-each>
          <xsl:if test="$automatic"><supportedBaudRate value="auto-baudRate"/></xsl:if>
          <xsl:if test="not($supported or $automatic)">
            <xsl:message>lost: no bit rate is stated and CiA 311 needs one, so its default of 250 kbit/s is listed</xsl:message>
            <supportedBaudRate value="250 Kbps"/>
          </xsl:if>
        </baudRate>
      </PhysicalLayer>
    </TransportLayers>
  </xsl:template>

  <xsl:template name="other-features">
    <xsl:param name="group"/>
    <xsl:for-each select="key('facts', $group)[contains($placed, concat(' ', $group, '/', @name, ' '))]">
      <xsl:attribute name="{@name}"><xsl:value-of select="dk:count(concat($group, '/', @name)) != 0"/></xsl:attribute>
    </xsl:for-each>
  </xsl:template>

  <xsl:template name="network-management">
    <NetworkManagement>
      <CANopenGeneralFeatures granularity="{dk:count('DeviceInfo/Granularity')}"
          nrOfRxPDO="{dk:count('DeviceInfo/NrOfRXPDO', 65535)}" nrOfTxPDO="{dk:count('DeviceInfo/NrOfTXPDO', 65535)}"
          bootUpSlave="{dk:count('DeviceInfo/SimpleBootUpSlave') != 0}" groupMessaging="{dk:count('DeviceInfo/GroupMessaging') != 0}"
          dynamicChannels="{dk:count('DeviceInfo/DynamicChannelsSupported')}"
          layerSettingServiceSlave="{dk:count('DeviceInfo/LSS_Supported') != 0}">
        <xsl:call-template name="other-features"><xsl:with-param name="group" select="'CANopenGeneralFeatures'"/></xsl:call-template>
      </CANopenGeneralFeatures>
      <CANopenMasterFeatures bootUpMaster="{dk:count('DeviceInfo/SimpleBootUpMaster') != 0}">
        <xsl:call-template name="other-features"><xsl:with-param name="group" select="'CANopenMasterFeatures'"/></xsl:call-template>
      </CANopenMasterFeatures>
      <xsl:if test="$commissioned">
        <xsl:variable name="rate" select="dk:fact('DeviceComissioning/Baudrate')"/>
        <deviceCommissioning nodeID="{dk:or($identity/@node, '255')}" nodeName="{dk:fact('DeviceComissioning/NodeName')}"
            actualBaudRate="{$rate}{substring(' Kbps', 1, 5 * ($rates = $rate))}"
            networkNumber="{dk:count('DeviceComissioning/NetNumber', 4294967295)}"
            networkName="{dk:fact('DeviceComissioning/NetworkName')}"
            CANopenManager="{dk:count('DeviceComissioning/CANopenManager') != 0}"/>
      </xsl:if>
    </NetworkManagement>
  </xsl:template>
</xsl:stylesheet>
