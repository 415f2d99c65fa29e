<?xml version="1.0" encoding="UTF-8"?>
<!-- The manual's texts in several languages. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
                xmlns:exsl="http://exslt.org/common" xmlns:func="http://exslt.org/functions"
                xmlns:page="urn:drivekit:html" extension-element-prefixes="exsl func" exclude-result-prefixes="page">
  <xsl:variable name="vocabulary" select="document('html-words.xml')/languages"/>

  <xsl:variable name="tags">
    <xsl:for-each select="/descendant::*/@xml:lang">
      <xsl:sort select="page:lower(.)"/>
      <text xml:lang="{page:lower(.)}"/>
    </xsl:for-each>
  </xsl:variable>
  <xsl:variable name="languages"
                select="exsl:node-set($tags)/text[@xml:lang != ''][not(@xml:lang = preceding-sibling::*[1]/@xml:lang)]"/>
  <xsl:variable name="wanted" select="page:lower($lang)"/>
  <xsl:variable name="own" select="page:closest($vocabulary/words)"/>

  <func:function name="page:lower">
    <xsl:param name="tag"/>
    <func:result select="translate($tag, 'ABCDEFGHIJKLMNOPQRSTUVWXYZ_', 'abcdefghijklmnopqrstuvwxyz-')"/>
  </func:function>

  <!-- The wanted language, else its family, else English, else any. -->
  <func:function name="page:closest">
    <xsl:param name="texts"/>
    <xsl:variable name="family" select="substring-before(concat($wanted, '-'), '-')"/>
    <xsl:choose>
      <xsl:when test="$texts[lang($wanted)]">
        <xsl:variable name="exact" select="$texts[string-length(@xml:lang) = string-length($wanted)][lang($wanted)]"/>
        <func:result select="($exact | $texts[not($exact)][lang($wanted)])[1]"/>
      </xsl:when>
      <xsl:when test="$texts[lang($family)]">
        <xsl:variable name="exact" select="$texts[lang($family)][not(contains(@xml:lang, '-'))]"/>
        <func:result select="($exact | $texts[not($exact)][lang($family)])[1]"/>
      </xsl:when>
      <xsl:when test="$texts[lang('en')]"><func:result select="$texts[lang('en')][1]"/></xsl:when>
      <xsl:otherwise><func:result select="$texts[1]"/></xsl:otherwise>
    </xsl:choose>
  </func:function>

  <!-- All of $texts go into the page; the script moves `hidden` when the reader changes the language. -->
  <xsl:template name="page:text">
    <xsl:param name="texts" select="label"/>
    <xsl:param name="otherwise"/>
    <xsl:choose>
      <xsl:when test="$texts[2]">
        <xsl:variable name="chosen" select="generate-id(page:closest($texts))"/>
        <span class="t">
          <xsl:for-each select="$texts">
            <span lang="{page:lower(@xml:lang)}">
              <xsl:if test="generate-id() != $chosen"><xsl:attribute name="hidden"/></xsl:if>
              <xsl:apply-templates select="." mode="page:content"/>
            </span>
          </xsl:for-each>
        </span>
      </xsl:when>
      <xsl:when test="$texts"><xsl:apply-templates select="$texts" mode="page:content"/></xsl:when>
      <xsl:otherwise><xsl:value-of select="$otherwise"/></xsl:otherwise>
    </xsl:choose>
  </xsl:template>

  <xsl:template match="*" mode="page:content"><xsl:value-of select="."/></xsl:template>

  <!-- Only a web address or a relative path becomes a link: no other scheme, and no network share. -->
  <xsl:template match="helpFile" mode="page:content">
    <xsl:variable name="href" select="string(file/@href)"/>
    <xsl:variable name="web" select="starts-with(page:lower($href), 'https://') or starts-with(page:lower($href), 'http://')"/>
    <xsl:variable name="relative" select="not(contains($href, ':')) and translate(substring($href, 1, 1), '/\ &#9;&#10;&#13;', '')"/>
    <xsl:choose>
      <xsl:when test="$web or $relative">
        <a href="{translate($href, '\', '/')}" rel="noreferrer"><xsl:value-of select="$href"/></a>
      </xsl:when>
      <xsl:otherwise><xsl:value-of select="$href"/></xsl:otherwise>
    </xsl:choose>
  </xsl:template>

  <!-- One of the page's own words, alone or as the term of a fact. -->
  <xsl:template match="*" mode="page:word"><span data-w="{name()}"><xsl:value-of select="."/></span></xsl:template>
  <xsl:template match="*" mode="page:term"><dt data-w="{name()}"><xsl:value-of select="."/></dt></xsl:template>

  <xsl:template name="page:switch">
    <xsl:if test="$languages[2]">
      <xsl:variable name="chosen" select="page:closest($languages)/@xml:lang"/>
      <select id="language" aria-label="{$own/language}" autocomplete="off" hidden="">
        <xsl:for-each select="$languages/@xml:lang">
          <xsl:variable name="name" select="$vocabulary/name[@code = current()]"/>
          <option value="{.}">
            <xsl:if test=". = $chosen"><xsl:attribute name="selected"/></xsl:if>
            <xsl:value-of select="$name | self::node()[not($name)]"/>
          </option>
        </xsl:for-each>
      </select>
    </xsl:if>
  </xsl:template>
</xsl:stylesheet>
