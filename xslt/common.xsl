<?xml version="1.0" encoding="UTF-8"?>
<!-- What stylesheets over the resolved description share. docs/gen.md describes that document. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:param name="lang" select="'en'"/>
  <xsl:param name="date"/>
  <xsl:param name="version"/>

  <!-- An item stands once in each entity that has a path to it. -->
  <xsl:key name="item" match="parameterItem | processDataItem" use="@uniqueID"/>
  <xsl:key name="var" match="var" use="@name"/>
  <xsl:key name="users" match="var" use="uses/@ref"/>
  <xsl:key name="enum" match="enum" use="@name"/>
  <xsl:key name="menu" match="menu" use="@uniqueID"/>
  <xsl:key name="entries" match="m_entry" use="@ref"/>

  <!-- One of $texts (label, help or const elements), chosen as the runtime does; else $otherwise. -->
  <xsl:template name="text">
    <xsl:param name="texts" select="label"/>
    <xsl:param name="language" select="$lang"/>
    <xsl:param name="otherwise" select="''"/>
    <xsl:variable name="tag" select="translate($language, 'ABCDEFGHIJKLMNOPQRSTUVWXYZ_', 'abcdefghijklmnopqrstuvwxyz-')"/>
    <xsl:choose>
      <xsl:when test="not($texts)"><xsl:value-of select="$otherwise"/></xsl:when>
      <xsl:when test="not($texts[2])"><xsl:value-of select="$texts"/></xsl:when>
      <xsl:when test="$texts[@xml:lang = $tag]"><xsl:value-of select="$texts[@xml:lang = $tag]"/></xsl:when>
      <xsl:when test="$texts[lang(substring-before(concat($tag, '-'), '-'))]">
        <xsl:value-of select="$texts[lang(substring-before(concat($tag, '-'), '-'))]"/>
      </xsl:when>
      <xsl:when test="$texts[lang('en')]"><xsl:value-of select="$texts[lang('en')]"/></xsl:when>
      <xsl:when test="$texts[not(@xml:lang)]"><xsl:value-of select="$texts[not(@xml:lang)]"/></xsl:when>
      <xsl:otherwise><xsl:value-of select="$texts"/></xsl:otherwise>
    </xsl:choose>
  </xsl:template>
</xsl:stylesheet>
