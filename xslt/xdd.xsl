<?xml version="1.0" encoding="UTF-8"?>
<!-- A CANopen XDD (CiA 311, name space 1.1). The schema qualifies only its global elements, hence the prefix. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:dk="urn:drivekit"
                xmlns:co="http://www.canopen.org/xml/1.1" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
                xmlns:exsl="http://exslt.org/common"
                exclude-result-prefixes="dk exsl">
  <xsl:import href="common.xsl"/>
  <xsl:include href="losses.xsl"/>
  <xsl:include href="xdd-objects.xsl"/>
  <xsl:include href="xdd-device.xsl"/>
  <xsl:output method="xml" encoding="UTF-8" indent="yes"/>

  <!-- Indexes below 0x0260 define types, and hold no values. -->
  <xsl:key name="carried" match="*[@dk:index]" use="self::*[not(translate(substring(@dk:index, 1, 3), 'ABCDEF', '999999') &lt; 26)]/@uniqueID"/>

  <xsl:template match="/">
    <xsl:variable name="first-pass">
      <xsl:call-template name="mandatory-objects"/>
      <xsl:apply-templates mode="object"
          select="/AIP/device/DeviceManagerObject/descendant::*[@dk:index][count(. | key('at-index', @dk:index)[1]) = 1][key('carried', @uniqueID)]"/>
    </xsl:variable>
    <xsl:variable name="objects" select="exsl:node-set($first-pass)"/>
    <xsl:apply-templates select="/AIP/device/DeviceFunctionObject/varList/var" mode="losses"/>
    <co:ISO15745ProfileContainer>
      <co:ISO15745Profile>
        <xsl:call-template name="profile-header">
          <xsl:with-param name="title" select="'device'"/>
          <xsl:with-param name="class" select="'Device'"/>
        </xsl:call-template>
        <ProfileBody xsi:type="co:ProfileBody_Device_CANopen">
          <xsl:call-template name="file-attributes"/>
          <xsl:apply-templates select="$identity"/>
          <xsl:call-template name="device-function"/>
          <xsl:if test="$objects/descendant::co:parameter[1]">
            <co:ApplicationProcess>
              <xsl:variable name="compounds" select="$objects/*/*[self::co:array or self::co:struct]"/>
              <xsl:if test="$compounds"><co:dataTypeList><xsl:copy-of select="$compounds"/></co:dataTypeList></xsl:if>
              <co:parameterList><xsl:copy-of select="$objects/descendant::co:parameter"/></co:parameterList>
              <!-- Readers make the menus by index range themselves. -->
              <xsl:variable name="menus" select="/AIP/device/DeviceFunctionObject/menuList/menu[@dk:top and not(@dk:implicit)]"/>
              <xsl:if test="$menus">
                <co:parameterGroupList>
                  <xsl:for-each select="$menus">
                    <xsl:apply-templates select="."><xsl:with-param name="id" select="concat('UID_GROUP_', position())"/></xsl:apply-templates>
                  </xsl:for-each>
                </co:parameterGroupList>
              </xsl:if>
            </co:ApplicationProcess>
          </xsl:if>
        </ProfileBody>
      </co:ISO15745Profile>
      <co:ISO15745Profile>
        <xsl:call-template name="profile-header">
          <xsl:with-param name="title" select="'communication network'"/>
          <xsl:with-param name="class" select="'CommunicationNetwork'"/>
        </xsl:call-template>
        <ProfileBody xsi:type="co:ProfileBody_CommunicationNetwork_CANopen">
          <xsl:call-template name="file-attributes"/>
          <ApplicationLayers>
            <co:CANopenObjectList>
              <xsl:apply-templates select="$objects/CANopenObject" mode="list"><xsl:sort select="@index"/></xsl:apply-templates>
            </co:CANopenObjectList>
            <xsl:call-template name="dummy-usage"/>
          </ApplicationLayers>
          <xsl:call-template name="transport-layers"/>
          <xsl:call-template name="network-management"/>
        </ProfileBody>
      </co:ISO15745Profile>
    </co:ISO15745ProfileContainer>
  </xsl:template>

  <xsl:template match="*" mode="list">
    <xsl:copy><xsl:copy-of select="@*"/><xsl:apply-templates select="CANopenSubObject" mode="list"/></xsl:copy>
  </xsl:template>

  <!-- A menu that stands in several places is written in each, so its place is its ID. -->
  <xsl:template match="menu">
    <xsl:param name="id"/>
    <co:parameterGroup uniqueID="{$id}">
      <xsl:call-template name="labels"><xsl:with-param name="otherwise" select="@uniqueID"/></xsl:call-template>
      <xsl:for-each select="m_entry[@kind = 'menu']">
        <xsl:apply-templates select="key('menu', @ref)"><xsl:with-param name="id" select="concat($id, '_', position())"/></xsl:apply-templates>
      </xsl:for-each>
      <xsl:for-each select="m_entry[@kind = 'var']">
        <xsl:for-each select="key('carried', key('var', @ref)/uses/@ref)[1]">
          <co:parameterRef uniqueIDRef="UID_{@dk:index}_{@dk:sub}"/>
        </xsl:for-each>
      </xsl:for-each>
    </co:parameterGroup>
    <xsl:if test="m_entry[@kind = 'var'][1]/following-sibling::*[@kind = 'menu']">
      <xsl:message>lost: submenus moved before the variables of their menu | <xsl:value-of select="@uniqueID"/></xsl:message>
    </xsl:if>
    <xsl:apply-templates select="visible | helpFileRef" mode="lose"/>
  </xsl:template>

  <xsl:template match="var" mode="losses">
    <xsl:variable name="item" select="key('carried', uses/@ref)[1]"/>
    <xsl:choose>
      <xsl:when test="not($item)">
        <xsl:message>lost: variables without a CANopen index are left out | <xsl:value-of select="@name"/></xsl:message>
      </xsl:when>
      <xsl:when test="count(. | key('users', key('at-address', concat($item/@dk:index, $item/@dk:sub))[1]/@uniqueID)[1]) != 1">
        <xsl:message>lost: of several variables at one address, only the first is carried | <xsl:value-of select="@name"/></xsl:message>
      </xsl:when>
      <xsl:otherwise>
        <xsl:if test="not(@dk:implicit)">
          <xsl:message>lost: variables' names are not carried: an entry is named by its label | <xsl:value-of select="@name"/></xsl:message>
          <xsl:apply-templates select="*" mode="lose"/>
        </xsl:if>
        <xsl:if test="key('item', uses/@ref)[2]">
          <xsl:message>lost: addresses on other buses are not carried | <xsl:value-of select="@name"/></xsl:message>
        </xsl:if>
      </xsl:otherwise>
    </xsl:choose>
  </xsl:template>
</xsl:stylesheet>
