<?xml version="1.0" encoding="UTF-8"?>
<!-- Notes of what an exchange format cannot carry. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <!-- Applied to the children of a var or menu: what only a DRIVECOM description can say. -->
  <xsl:template mode="lose" match="*"/>
  <xsl:template mode="lose" match="preReadFunc | postReadFunc | preWriteFunc | postWriteFunc | limits[@funcRef] | unit[@kind]">
    <xsl:message>lost: methods, and computed limits and units, are not carried | <xsl:value-of select="../@name"/></xsl:message>
  </xsl:template>
  <xsl:template mode="lose" match="formatstring | readTimeout | writeTimeout | helpFileRef">
    <xsl:message>lost: formats, timeouts and links to help files are not carried | <xsl:value-of select="../@name | ../@uniqueID"/></xsl:message>
  </xsl:template>
  <xsl:template mode="lose" match="visible | paramsetList | classList[class/@c = 'ALARM' or class/@c = 'DYNAMIC']">
    <xsl:message>lost: levels, parameter sets and classes are not carried | <xsl:value-of select="../@name | ../@uniqueID"/></xsl:message>
  </xsl:template>
</xsl:stylesheet>
