<?xml version="1.0" encoding="UTF-8"?>
<!-- A parameter manual in one file. docs/gen-html.md describes the page. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
                xmlns:exsl="http://exslt.org/common" xmlns:func="http://exslt.org/functions"
                xmlns:dk="urn:drivekit" xmlns:page="urn:drivekit:html"
                extension-element-prefixes="exsl func" exclude-result-prefixes="dk page">
  <xsl:include href="html-page.xsl"/>
  <xsl:include href="html-text.xsl"/>
  <xsl:include href="html-parameter.xsl"/>
  <xsl:output method="html" encoding="UTF-8" indent="no"/>

  <xsl:param name="lang" select="'en'"/>
  <xsl:param name="date"/>
  <xsl:param name="version"/>

  <xsl:key name="page:var" match="var" use="@name"/>
  <xsl:key name="page:menu" match="menu" use="@uniqueID"/>
  <xsl:key name="page:home" match="use[not(@of = preceding-sibling::*[1]/@of)]" use="@of"/>

  <xsl:variable name="function" select="/AIP/device/DeviceFunctionObject"/>
  <xsl:variable name="identity" select="/AIP/device/DeviceIdentityObject"/>
  <xsl:variable name="variables" select="$function/varList/var"/>
  <xsl:variable name="roots" select="$function/menuList/menu[not(page:home('menu', @uniqueID))]"/>
  <xsl:variable name="others" select="$variables[not(page:home('var', @name))]"/>

  <!-- What is used in several places is printed at its first use, its home, and linked from the rest. Sorting the
       uses gives a key with one node for each, where a key over the uses would copy them all at every look-up. -->
  <xsl:variable name="uses">
    <xsl:for-each select="$function/menuList/menu/m_entry">
      <xsl:sort select="concat(@kind, ' ', @ref)"/>
      <use of="{@kind} {@ref}" at="{generate-id()}" in="{../@uniqueID}"/>
    </xsl:for-each>
    <xsl:for-each select="$variables/type[@enum_ref]">
      <xsl:sort select="@enum_ref"/>
      <use of="enum {@enum_ref}" at="{generate-id()}" in="{../@name}"/>
    </xsl:for-each>
  </xsl:variable>
  <xsl:variable name="homes" select="exsl:node-set($uses)"/>

  <func:function name="page:home">
    <xsl:param name="kind"/>
    <xsl:param name="name"/>
    <xsl:for-each select="$homes"><func:result select="key('page:home', concat($kind, ' ', $name))"/></xsl:for-each>
  </func:function>

  <func:function name="page:is-home">
    <xsl:param name="use"/>
    <xsl:param name="kind"/>
    <xsl:param name="name"/>
    <func:result select="page:home($kind, $name)/@at = generate-id($use)"/>
  </func:function>

  <xsl:template match="/">
    <xsl:variable name="names" select="$identity/designation/*[. != '']"/>
    <xsl:variable name="title">
      <xsl:choose>
        <xsl:when test="$names"><xsl:call-template name="page:text"><xsl:with-param name="texts" select="$names"/></xsl:call-template></xsl:when>
        <xsl:otherwise><xsl:apply-templates select="$own/device" mode="page:word"/></xsl:otherwise>
      </xsl:choose>
    </xsl:variable>
    <xsl:text disable-output-escaping="yes">&lt;!DOCTYPE html>&#10;</xsl:text>
    <html lang="{$wanted}">
      <head>
        <meta http-equiv="Content-Security-Policy"
              content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; base-uri 'none'; form-action 'none'"/>
        <meta name="viewport" content="width=device-width, initial-scale=1"/>
        <title><xsl:value-of select="concat(page:closest($names), $own/device[not($names)], ' – ', $own/manual)"/></title>
        <xsl:call-template name="page:style"/>
      </head>
      <body id="top">
        <a class="skip" href="#parameters"><xsl:apply-templates select="$own/skip" mode="page:word"/></a>
        <div class="bar" role="search">
          <a href="#top"><xsl:copy-of select="$title"/></a>
          <button id="toggle" type="button" aria-expanded="false" hidden=""><xsl:apply-templates select="$own/contents" mode="page:word"/></button>
          <input id="search" type="search" placeholder="{$own/search}" aria-label="{$own/search}" aria-keyshortcuts="/"
                 autocomplete="off" spellcheck="false" hidden=""/>
          <output id="count"/>
          <xsl:call-template name="page:switch"/>
        </div>
        <xsl:call-template name="page:cover"><xsl:with-param name="title" select="$title"/></xsl:call-template>
        <nav>
          <h2><xsl:apply-templates select="$own/contents" mode="page:word"/></h2>
          <ul>
            <xsl:apply-templates select="$roots" mode="page:contents"/>
            <xsl:if test="$others"><li><a href="#others" data-to="others"><xsl:call-template name="page:others"/></a></li></xsl:if>
          </ul>
        </nav>
        <main id="parameters">
          <p id="nothing" hidden=""><xsl:apply-templates select="$own/nothing" mode="page:word"/></p>
          <xsl:apply-templates select="$roots" mode="page:section"/>
          <xsl:if test="$others">
            <section id="others">
              <h2 class="title"><xsl:call-template name="page:others"/></h2>
              <xsl:call-template name="page:run">
                <xsl:with-param name="rows" select="$others"/>
                <xsl:with-param name="heading" select="'h3'"/>
              </xsl:call-template>
            </section>
          </xsl:if>
        </main>
        <footer>
          <xsl:apply-templates select="$own/made" mode="page:word"/>
          <xsl:value-of select="concat(' ', $version, ' · ', substring($date, 1, 10))"/>
        </footer>
        <template id="words">
          <xsl:for-each select="$vocabulary/words[$languages[2]]">
            <div lang="{@xml:lang}"><xsl:apply-templates select="*" mode="page:word"/></div>
          </xsl:for-each>
        </template>
        <xsl:call-template name="page:script"/>
      </body>
    </html>
    <xsl:call-template name="page:losses"/>
  </xsl:template>

  <xsl:template name="page:losses">
    <xsl:for-each select="$function/methodList/method">
      <xsl:message>lost: the manual leaves out the code of methods | <xsl:value-of select="@uniqueID"/></xsl:message>
    </xsl:for-each>
    <xsl:for-each select="$variables[readTimeout or writeTimeout or formatstring]">
      <xsl:message>lost: the manual leaves out timeouts and format strings | <xsl:value-of select="@name"/></xsl:message>
    </xsl:for-each>
    <xsl:for-each select="/descendant::property">
      <xsl:message>lost: the manual leaves out file facts and vendor keys | <xsl:value-of select="normalize-space(@name)"/></xsl:message>
    </xsl:for-each>
  </xsl:template>

  <xsl:template name="page:cover">
    <xsl:param name="title"/>
    <header class="cover">
      <p class="kind"><xsl:apply-templates select="$own/manual" mode="page:word"/></p>
      <h1><xsl:copy-of select="$title"/></h1>
      <xsl:for-each select="$identity/*[self::vendorText or self::deviceText][* != '']">
        <p class="help"><xsl:call-template name="page:text"><xsl:with-param name="texts" select="*"/></xsl:call-template></p>
      </xsl:for-each>
      <dl>
        <xsl:for-each select="$identity/*[* != ''][not(self::designation or self::vendorText or self::deviceText)]">
          <div>
            <xsl:apply-templates select="$own/*[name() = name(current())]" mode="page:term"/>
            <dd><xsl:call-template name="page:text"><xsl:with-param name="texts" select="*"/></xsl:call-template></dd>
          </div>
        </xsl:for-each>
        <xsl:for-each select="$identity/vendor/@vendorID | $identity/designation/@deviceID | $identity/version/@revision">
          <div>
            <xsl:apply-templates select="$own/*[name() = name(current())]" mode="page:term"/>
            <dd>
              <xsl:value-of select="."/>
              <xsl:if test=". > 9 and . &lt; 4294967296 and not(translate(., '0123456789', ''))">
                <xsl:value-of select="concat(' (0x', page:hex(.), ')')"/>
              </xsl:if>
            </dd>
          </div>
        </xsl:for-each>
        <div><xsl:apply-templates select="$own/parameters" mode="page:term"/><dd><xsl:value-of select="count($variables)"/></dd></div>
      </dl>
    </header>
  </xsl:template>

  <xsl:template name="page:others">
    <span class="number"><xsl:value-of select="count($roots) + 1"/></span>
    <xsl:text> </xsl:text>
    <xsl:apply-templates select="$own/others[$roots] | $own/parameters[not($roots)]" mode="page:word"/>
  </xsl:template>

  <xsl:template name="page:menu-title">
    <xsl:param name="number"/>
    <xsl:if test="$number"><span class="number"><xsl:value-of select="$number"/></span><xsl:text> </xsl:text></xsl:if>
    <xsl:call-template name="page:text"><xsl:with-param name="otherwise" select="@uniqueID"/></xsl:call-template>
    <!-- The menu made for a CANopen record is known by its index. -->
    <xsl:if test="@dk:implicit and not(@dk:top)">
      <xsl:for-each select="key('page:item', key('page:var', m_entry[1]/@ref)/uses/@ref)/@dk:index">
        <xsl:text> </xsl:text><code class="name">0x<xsl:value-of select="."/></code>
      </xsl:for-each>
    </xsl:if>
  </xsl:template>

  <xsl:template match="menu" mode="page:link">
    <a href="#m-{@uniqueID}"><xsl:call-template name="page:menu-title"/></a>
  </xsl:template>

  <xsl:template match="menu" mode="page:contents">
    <xsl:param name="number" select="string(position())"/>
    <xsl:variable name="inner" select="m_entry[@kind = 'menu'][page:is-home(., 'menu', @ref)]"/>
    <li>
      <a href="#m-{@uniqueID}" data-to="m-{@uniqueID}">
        <xsl:call-template name="page:menu-title"><xsl:with-param name="number" select="$number"/></xsl:call-template>
      </a>
      <xsl:if test="$inner">
        <details>
          <xsl:if test="not($inner[13] and contains($number, '.'))"><xsl:attribute name="open"/></xsl:if>
          <summary><xsl:apply-templates select="$own/contents" mode="page:word"/></summary>
          <ul>
            <xsl:for-each select="$inner">
              <xsl:apply-templates select="key('page:menu', @ref)" mode="page:contents">
                <xsl:with-param name="number" select="concat($number, '.', position())"/>
              </xsl:apply-templates>
            </xsl:for-each>
          </ul>
        </details>
      </xsl:if>
    </li>
  </xsl:template>

  <!-- A menu's own parameters come before its sub-menus, as they must under numbered headings. -->
  <xsl:template match="menu" mode="page:section">
    <xsl:param name="number" select="string(position())"/>
    <xsl:param name="level" select="2"/>
    <section id="m-{@uniqueID}">
      <xsl:element name="h{$level}">
        <xsl:attribute name="class">title</xsl:attribute>
        <xsl:call-template name="page:menu-title"><xsl:with-param name="number" select="$number"/></xsl:call-template>
        <xsl:for-each select="visible[. != '0']">
          <small><xsl:apply-templates select="$own/level" mode="page:word"/><xsl:value-of select="concat(' ', .)"/></small>
        </xsl:for-each>
      </xsl:element>
      <xsl:call-template name="page:help"/>
      <xsl:call-template name="page:run">
        <xsl:with-param name="rows" select="m_entry[@kind = 'var' or not(page:is-home(., 'menu', @ref))]"/>
        <xsl:with-param name="heading" select="concat('h', $level + 1)"/>
      </xsl:call-template>
      <xsl:for-each select="m_entry[@kind = 'menu'][page:is-home(., 'menu', @ref)]">
        <xsl:apply-templates select="key('page:menu', @ref)" mode="page:section">
          <xsl:with-param name="number" select="concat($number, '.', position())"/>
          <xsl:with-param name="level" select="$level + ($level &lt; 5)"/>
        </xsl:apply-templates>
      </xsl:for-each>
    </section>
  </xsl:template>

  <!-- Rows go in short runs, which the browser lays out only when they come into view. -->
  <xsl:template name="page:run">
    <xsl:param name="rows"/>
    <xsl:param name="heading"/>
    <xsl:variable name="count" select="count($rows)"/>
    <xsl:choose>
      <xsl:when test="$count > 32">
        <xsl:call-template name="page:run">
          <xsl:with-param name="rows" select="$rows[position() &lt;= $count div 2]"/>
          <xsl:with-param name="heading" select="$heading"/>
        </xsl:call-template>
        <xsl:call-template name="page:run">
          <xsl:with-param name="rows" select="$rows[position() > $count div 2]"/>
          <xsl:with-param name="heading" select="$heading"/>
        </xsl:call-template>
      </xsl:when>
      <xsl:when test="$count">
        <div class="run" style="--rows:{$count}">
          <xsl:apply-templates select="$rows" mode="page:parameter"><xsl:with-param name="heading" select="$heading"/></xsl:apply-templates>
        </div>
      </xsl:when>
    </xsl:choose>
  </xsl:template>

  <xsl:template match="m_entry" mode="page:parameter">
    <xsl:param name="heading"/>
    <xsl:variable name="home" select="page:home('var', @ref)"/>
    <xsl:variable name="variable" select="key('page:var', @ref)"/>
    <xsl:choose>
      <xsl:when test="@kind = 'menu'">
        <p class="again">
          <xsl:apply-templates select="$own/see" mode="page:word"/>
          <xsl:text> </xsl:text>
          <xsl:apply-templates select="key('page:menu', @ref)" mode="page:link"/>
        </p>
      </xsl:when>
      <xsl:when test="$home/@at = generate-id()">
        <xsl:apply-templates select="$variable" mode="page:parameter"><xsl:with-param name="heading" select="$heading"/></xsl:apply-templates>
      </xsl:when>
      <xsl:otherwise>
        <p class="again">
          <code class="address"><xsl:apply-templates select="key('page:item', $variable/uses/@ref)[1]" mode="page:address"/></code>
          <xsl:apply-templates select="$variable" mode="page:link"/>
          <xsl:text>, </xsl:text>
          <xsl:apply-templates select="$own/described" mode="page:word"/>
          <xsl:text> </xsl:text>
          <xsl:apply-templates select="key('page:menu', $home/@in)" mode="page:link"/>
        </p>
      </xsl:otherwise>
    </xsl:choose>
  </xsl:template>
</xsl:stylesheet>
