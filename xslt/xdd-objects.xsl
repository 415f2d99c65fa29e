<?xml version="1.0" encoding="UTF-8"?>
<!-- The first pass of xdd.xsl: each CANopenObject, with its co:parameter and data type still inside it. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:dk="urn:drivekit"
                xmlns:co="http://www.canopen.org/xml/1.1" xmlns:exsl="http://exslt.org/common"
                exclude-result-prefixes="dk exsl">
  <xsl:key name="at-index" match="*[@dk:index]" use="@dk:index"/>
  <xsl:key name="at-address" match="*[@dk:index]" use="concat(@dk:index, @dk:sub)"/>
  <xsl:key name="object" match="parameterGroup[@index]" use="substring(@index, 3)"/>

  <!-- A parameter has no name for the odd widths, so it gets the next wider one. The entry's dataType is exact. -->
  <xsl:variable name="type-table">
    <type code="01" name="BOOL" low="0" high="1"/>
    <type code="02" name="SINT" low="-128" high="127"/>
    <type code="03" name="INT" low="-32768" high="32767"/>
    <type code="04" name="DINT" low="-2147483648" high="2147483647"/>
    <type code="05" name="USINT" low="0" high="255"/>
    <type code="06" name="UINT" low="0" high="65535"/>
    <type code="07" name="UDINT" low="0" high="4294967295"/>
    <type code="08" name="REAL"/>
    <type code="09" name="STRING"/>
    <type code="0A" name="BITSTRING"/>
    <type code="0B" name="WSTRING"/>
    <type code="0C" name="ULINT" low="0" high="281474976710655"/>
    <type code="0D" name="ULINT" low="0" high="281474976710655"/>
    <type code="0F" name="BITSTRING"/>
    <type code="10" name="DINT" low="-8388608" high="8388607"/>
    <type code="11" name="LREAL"/>
    <type code="12" name="LINT" low="-549755813888" high="549755813887"/>
    <type code="13" name="LINT" low="-140737488355328" high="140737488355327"/>
    <type code="14" name="LINT" low="-36028797018963968" high="36028797018963967"/>
    <type code="15" name="LINT" low="-9223372036854775808" high="9223372036854775807"/>
    <type code="16" name="UDINT" low="0" high="16777215"/>
    <type code="18" name="ULINT" low="0" high="1099511627775"/>
    <type code="19" name="ULINT" low="0" high="281474976710655"/>
    <type code="1A" name="ULINT" low="0" high="72057594037927935"/>
    <type code="1B" name="ULINT" low="0" high="18446744073709551615"/>
    <type code="1C" as="05" name="BYTE" low="0" high="255"/>
    <type code="1D" as="06" name="WORD" low="0" high="65535"/>
    <type code="1E" as="07" name="DWORD" low="0" high="4294967295"/>
    <type code="1F" as="1B" name="LWORD" low="0" high="18446744073709551615"/>
  </xsl:variable>
  <xsl:variable name="types" select="exsl:node-set($type-table)/type"/>

  <!-- The schema wants a language on every text; one that has none stands for English. -->
  <xsl:template name="texts">
    <xsl:param name="texts"/>
    <xsl:param name="as" select="'label'"/>
    <xsl:for-each select="$texts[@xml:lang or not($texts[@xml:lang = 'en'])]">
      <xsl:element name="{$as}">
        <xsl:attribute name="lang"><xsl:value-of select="@xml:lang"/><xsl:if test="not(@xml:lang)">en</xsl:if></xsl:attribute>
        <xsl:value-of select="."/>
      </xsl:element>
    </xsl:for-each>
  </xsl:template>

  <xsl:template name="labels">
    <xsl:param name="labels" select="label"/>
    <xsl:param name="help" select="help"/>
    <xsl:param name="otherwise"/>
    <xsl:if test="not($labels)"><label lang="en"><xsl:value-of select="$otherwise"/></label></xsl:if>
    <xsl:call-template name="texts"><xsl:with-param name="texts" select="$labels"/></xsl:call-template>
    <xsl:call-template name="texts">
      <xsl:with-param name="texts" select="$help"/>
      <xsl:with-param name="as" select="'description'"/>
    </xsl:call-template>
  </xsl:template>

  <!-- Names do not follow $lang, since readers derive variables' names from them. -->
  <xsl:template name="english">
    <xsl:param name="texts" select="label"/>
    <xsl:param name="otherwise"/>
    <xsl:call-template name="text">
      <xsl:with-param name="texts" select="$texts"/>
      <xsl:with-param name="language" select="'en'"/>
      <xsl:with-param name="otherwise" select="$otherwise"/>
    </xsl:call-template>
  </xsl:template>

  <xsl:template name="flags">
    <xsl:variable name="all" select="property[@name = 'ObjFlags'][starts-with(@value, '0x') or string-length(@value) = 1]/@value"/>
    <xsl:variable name="digits" select="translate(substring($all, 1 + 2 * starts-with($all, '0x')), 'abcdef', 'ABCDEF')"/>
    <xsl:choose>
      <xsl:when test="$digits and string-length($digits) &lt;= 4 and not(translate($digits, '0123456789ABCDEF', ''))">
        <xsl:attribute name="objFlags"><xsl:value-of select="concat(substring('000', string-length($digits)), $digits)"/></xsl:attribute>
      </xsl:when>
      <xsl:when test="@objFlags"><xsl:attribute name="objFlags">000<xsl:value-of select="@objFlags"/></xsl:attribute></xsl:when>
    </xsl:choose>
    <xsl:for-each select="property[@name = 'Denotation'][1]">
      <xsl:attribute name="denotation"><xsl:value-of select="@value"/></xsl:attribute>
    </xsl:for-each>
  </xsl:template>

  <xsl:template match="property" mode="extra">
    <xsl:choose>
      <xsl:when test="@name = 'Denotation' or (@name = 'ObjFlags' and
                      (string-length(@value) = 1 or (starts-with(@value, '0x') and string-length(@value) &lt;= 6)))"/>
      <!-- As properties they would be taken for the scale. -->
      <xsl:when test="contains(' factor unit ', concat(' ', translate(@name, 'FACTORUNI', 'factoruni'), ' '))">
        <xsl:message>lost: a factor or unit that could not be used is left out | <xsl:value-of select="../@uniqueID | ../@index"/></xsl:message>
      </xsl:when>
      <xsl:otherwise><co:property name="{@name}" value="{@value}"/></xsl:otherwise>
    </xsl:choose>
  </xsl:template>

  <!-- An open list is its values and a range around them. XPath only compares numbers here; it writes none. -->
  <xsl:template name="allowed">
    <xsl:param name="list"/>
    <xsl:param name="type"/>
    <xsl:param name="low"/>
    <xsl:param name="high"/>
    <xsl:variable name="closed" select="$list[not(@open)]"/>
    <xsl:variable name="from" select="concat($low, substring($type/@low, 1, 30 * not($low)))"/>
    <xsl:variable name="to" select="concat($high, substring($type/@high, 1, 30 * not($high)))"/>
    <xsl:variable name="step" select="range/stepVal[not($closed) and $from = concat(../minVal, substring('0', 1, not(../minVal)))]"/>
    <xsl:variable name="values" select="$list/enumEntry[$closed or (not($step) and @value &gt;= $from and @value &lt;= $to)]"/>
    <xsl:variable name="ranged" select="not($closed) and (($low and $high) or $step or $values)"/>
    <xsl:if test="range/stepVal and not($step)">
      <xsl:message>lost: a step that does not start at the lower limit, or stands beside a list, is not carried | <xsl:value-of select="@uniqueID"/></xsl:message>
    </xsl:if>
    <xsl:if test="count($values) != count($list/enumEntry)">
      <xsl:message>lost: names of values outside the limits, or beside a step, are not carried | <xsl:value-of select="@uniqueID"/></xsl:message>
    </xsl:if>
    <xsl:if test="$values or $ranged">
      <co:allowedValues>
        <xsl:for-each select="$values">
          <co:value value="{@value}"><xsl:if test="label or help"><xsl:call-template name="labels"/></xsl:if></co:value>
        </xsl:for-each>
        <xsl:if test="$ranged">
          <co:range>
            <minValue value="{$from}"/>
            <maxValue value="{$to}"/>
            <xsl:if test="$step"><step value="{$step}"/></xsl:if>
          </co:range>
        </xsl:if>
      </co:allowedValues>
    </xsl:if>
  </xsl:template>

  <!-- The word of a parameter. A variable may allow less than its item. -->
  <xsl:template name="access">
    <xsl:param name="var"/>
    <xsl:variable name="own" select="concat(@access, substring('RW', 1, 2 * (@direction = 'Q')), substring('RO', 1, 2 * (@direction = 'I')))"/>
    <xsl:variable name="reads" select="$own != 'WO' and not($var/DFOAccess/@access = 'WO')"/>
    <xsl:variable name="writes" select="$own != 'RO' and not($var/DFOAccess/@access = 'RO')"/>
    <xsl:choose>
      <xsl:when test="@enabled = 'NO' or not($reads or $writes)">
        <xsl:message>lost: an entry that cannot be accessed is marked noAccess, which readers take as read-only | <xsl:value-of select="@uniqueID"/></xsl:message>
        <xsl:text>noAccess</xsl:text>
      </xsl:when>
      <xsl:when test="not($reads)">write</xsl:when>
      <xsl:when test="not($writes) and @accessType = 'const'">const</xsl:when>
      <xsl:when test="not($writes) and (property[@name = 'access']/@value = 'noAccess')">noAccess</xsl:when>
      <xsl:when test="not($writes)">read</xsl:when>
      <xsl:when test="@accessType = 'rwr'">readWriteInput</xsl:when>
      <xsl:when test="@accessType = 'rww'">readWriteOutput</xsl:when>
      <xsl:otherwise>readWrite</xsl:otherwise>
    </xsl:choose>
  </xsl:template>

  <!-- The attributes of the current item's object or sub-object, then its parameter. -->
  <xsl:template name="entry">
    <xsl:variable name="var" select="key('users', @uniqueID)[1]"/>
    <!-- Where a method converts the value, the variable's numbers and unit say nothing about the wire. -->
    <xsl:variable name="plain" select="$var[not(postReadFunc or (preWriteFunc and DFOAccess/@access = 'WO'))]"/>
    <xsl:variable name="unscaled" select="$plain[not(scalingFactor or scalingOffset)]"/>
    <xsl:variable name="bare" select="self::*[not($plain)]"/>
    <xsl:variable name="narrow" select="$unscaled[current()/datatype/@bits]"/>
    <xsl:variable name="code" select="substring(@dk:dataType, 3)"/>
    <xsl:variable name="type" select="$types[@code = $code or ($code = '00' and @code = '0F')]"/>
    <xsl:variable name="low" select="concat($plain/@dk:rawMin, $narrow[not(@dk:rawMin)]/@dk:low, $bare/range/minVal)"/>
    <xsl:variable name="high" select="concat($plain/@dk:rawMax, $narrow[not(@dk:rawMax)]/@dk:high, $bare/range/maxVal)"/>
    <xsl:variable name="default" select="$plain/@dk:rawDefault | $bare/*/default | $bare/const | $bare/edit"/>
    <xsl:variable name="own-list" select="key('enum', $unscaled/type[@enum = 'enumerated']/@enum_ref)[not(@open and current()/enumeration[not(@open)])]"/>
    <xsl:variable name="labels" select="$var/label | label[not($var/label)]"/>
    <xsl:variable name="name" select="string($var[not(@dk:implicit)]/@name)"/>
    <xsl:variable name="id" select="concat('UID_', @dk:index, '_', @dk:sub)"/>
    <xsl:variable name="access"><xsl:call-template name="access"><xsl:with-param name="var" select="$var"/></xsl:call-template></xsl:variable>

    <xsl:attribute name="name">
      <xsl:call-template name="english">
        <xsl:with-param name="texts" select="$labels"/>
        <xsl:with-param name="otherwise" select="$name"/>
      </xsl:call-template>
    </xsl:attribute>
    <xsl:attribute name="dataType"><xsl:value-of select="$type/@as | $type[not(@as)]/@code"/></xsl:attribute>
    <xsl:if test="$access != 'noAccess'">
      <xsl:attribute name="accessType">
        <xsl:choose>
          <xsl:when test="$access = 'const'">const</xsl:when>
          <xsl:when test="$access = 'read'">ro</xsl:when>
          <xsl:when test="$access = 'write'">wo</xsl:when>
          <xsl:otherwise>rw</xsl:otherwise>
        </xsl:choose>
      </xsl:attribute>
    </xsl:if>
    <xsl:if test="$low"><xsl:attribute name="lowLimit"><xsl:value-of select="$low"/></xsl:attribute></xsl:if>
    <xsl:if test="$high"><xsl:attribute name="highLimit"><xsl:value-of select="$high"/></xsl:attribute></xsl:if>
    <xsl:if test="$default"><xsl:attribute name="defaultValue"><xsl:value-of select="$default"/></xsl:attribute></xsl:if>
    <xsl:if test="configuredValue"><xsl:attribute name="actualValue"><xsl:value-of select="configuredValue"/></xsl:attribute></xsl:if>
    <xsl:attribute name="PDOmapping">
      <xsl:choose>
        <xsl:when test="@pdoMapping = 'YES'">optional</xsl:when>
        <xsl:when test="@pdoMapping"><xsl:value-of select="@pdoMapping"/></xsl:when>
        <xsl:when test="@direction = 'I'">TPDO</xsl:when>
        <xsl:when test="@direction = 'Q'">RPDO</xsl:when>
        <xsl:otherwise>no</xsl:otherwise>
      </xsl:choose>
    </xsl:attribute>
    <xsl:call-template name="flags"/>
    <xsl:attribute name="uniqueIDRef"><xsl:value-of select="$id"/></xsl:attribute>

    <co:parameter uniqueID="{$id}" access="{$access}">
      <xsl:if test="$plain/scalingFactor"><xsl:attribute name="multiplier"><xsl:value-of select="$plain/@dk:scale"/></xsl:attribute></xsl:if>
      <xsl:if test="$plain/scalingOffset"><xsl:attribute name="offset"><xsl:value-of select="$plain/scalingOffset"/></xsl:attribute></xsl:if>
      <xsl:call-template name="labels">
        <xsl:with-param name="labels" select="$labels"/>
        <xsl:with-param name="help" select="$var/help | help[not($var/help)]"/>
        <xsl:with-param name="otherwise" select="$name"/>
      </xsl:call-template>
      <xsl:element name="{$type/@name}"/>
      <xsl:if test="$default"><co:defaultValue value="{$default}"/></xsl:if>
      <xsl:if test="$low or $high or range or enumeration or $own-list">
        <xsl:call-template name="allowed">
          <xsl:with-param name="list" select="$own-list | enumeration[not($own-list)]"/>
          <xsl:with-param name="type" select="$type"/>
          <xsl:with-param name="low" select="$low"/>
          <xsl:with-param name="high" select="$high"/>
        </xsl:call-template>
      </xsl:if>
      <xsl:for-each select="$plain/unit[not(@kind)]">
        <co:unit multiplier="1"><label lang="en"><xsl:value-of select="."/></label></co:unit>
      </xsl:for-each>
      <xsl:if test="contains($plain/scalingFactor, '/')">
        <co:property name="Factor" value="{$plain/scalingFactor}"/>
        <xsl:message>lost: a scale that is a fraction is rounded in multiplier, and exact in the property Factor | <xsl:value-of select="$var/@name"/></xsl:message>
      </xsl:if>
      <xsl:apply-templates select="property[not(@name = 'access' and $access = 'noAccess')]" mode="extra"/>
    </co:parameter>

    <xsl:if test="$var and not($plain)">
      <xsl:message>lost: a variable that a method converts is written raw, without its unit, limits and default | <xsl:value-of select="$var/@name"/></xsl:message>
    </xsl:if>
    <xsl:if test="$plain/scalingOffset">
      <xsl:message>lost: an offset is written, but drivekit reads such an entry back raw | <xsl:value-of select="$var/@name"/></xsl:message>
    </xsl:if>
    <xsl:if test="$var/type/@enum_ref and not($own-list)">
      <xsl:message>lost: names of bits, and of scaled values, are not carried | <xsl:value-of select="$var/@name"/></xsl:message>
    </xsl:if>
    <xsl:if test="$type/@as">
      <xsl:message>lost: bit strings became unsigned numbers | <xsl:value-of select="@uniqueID"/></xsl:message>
    </xsl:if>
    <xsl:if test="datatype/@bits or datatype/@length">
      <xsl:message>lost: greatest lengths and narrower widths are not carried | <xsl:value-of select="@uniqueID"/></xsl:message>
    </xsl:if>
  </xsl:template>

  <!-- The attributes and parameter of a read-only entry that CiA 301 requires. -->
  <xsl:template name="made-up">
    <xsl:param name="name"/>
    <xsl:param name="type" select="'07'"/>
    <xsl:param name="default"/>
    <xsl:attribute name="name"><xsl:value-of select="$name"/></xsl:attribute>
    <xsl:attribute name="objectType">7</xsl:attribute>
    <xsl:attribute name="dataType"><xsl:value-of select="$type"/></xsl:attribute>
    <xsl:attribute name="accessType">ro</xsl:attribute>
    <xsl:if test="string($default)"><xsl:attribute name="defaultValue"><xsl:value-of select="$default"/></xsl:attribute></xsl:if>
    <xsl:attribute name="PDOmapping">no</xsl:attribute>
  </xsl:template>

  <xsl:template name="sub-zero">
    <xsl:param name="highest"/>
    <CANopenSubObject subIndex="00">
      <xsl:call-template name="made-up">
        <xsl:with-param name="name" select="'Highest sub-index supported'"/>
        <xsl:with-param name="type" select="'05'"/>
        <xsl:with-param name="default" select="concat('0x', $highest)"/>
      </xsl:call-template>
    </CANopenSubObject>
  </xsl:template>

  <!-- An array or record needs a parameter, and so a data type, only for what its name cannot hold. -->
  <xsl:template name="compound-parameter">
    <xsl:param name="index"/>
    <xsl:param name="subs"/>
    <xsl:variable name="name"><xsl:call-template name="english"/></xsl:variable>
    <xsl:attribute name="uniqueIDRef">UID_<xsl:value-of select="$index"/></xsl:attribute>
    <co:parameter uniqueID="UID_{$index}">
      <xsl:call-template name="labels"/>
      <co:dataTypeIDRef uniqueIDRef="UID_TYPE_{$index}"/>
      <xsl:apply-templates select="property" mode="extra"/>
    </co:parameter>
    <xsl:choose>
      <xsl:when test="@objectType = 'ARRAY'">
        <co:array name="{$name}" uniqueID="UID_TYPE_{$index}">
          <co:subrange lowerLimit="0" upperLimit="{count($subs) - 1}"/>
          <xsl:element name="{$types[@code = $subs[last()]/@dataType]/@name}"/>
        </co:array>
      </xsl:when>
      <xsl:otherwise>
        <co:struct name="{$name}" uniqueID="UID_TYPE_{$index}">
          <xsl:for-each select="$subs">
            <co:varDeclaration name="{@name}" uniqueID="UID_MEMBER_{$index}_{@subIndex}">
              <xsl:element name="{$types[@code = current()/@dataType]/@name}"/>
            </co:varDeclaration>
          </xsl:for-each>
        </co:struct>
      </xsl:otherwise>
    </xsl:choose>
  </xsl:template>

  <xsl:template name="compound">
    <xsl:param name="group"/>
    <xsl:param name="entries"/>
    <xsl:variable name="index" select="string(@dk:index)"/>
    <xsl:variable name="written">
      <xsl:if test="not($entries[@dk:sub = '00'])">
        <xsl:message>lost: sub-index 0 was added to a record or array | 0x<xsl:value-of select="$index"/></xsl:message>
        <xsl:for-each select="$entries[@dk:sub != 'FF' or last() = 1]">
          <xsl:sort select="@dk:sub" order="descending"/>
          <xsl:if test="position() = 1">
            <xsl:call-template name="sub-zero"><xsl:with-param name="highest" select="@dk:sub"/></xsl:call-template>
          </xsl:if>
        </xsl:for-each>
      </xsl:if>
      <xsl:for-each select="$entries">
        <xsl:sort select="@dk:sub"/>
        <CANopenSubObject subIndex="{@dk:sub}" objectType="7"><xsl:call-template name="entry"/></CANopenSubObject>
      </xsl:for-each>
    </xsl:variable>
    <xsl:variable name="subs" select="exsl:node-set($written)/*"/>
    <CANopenObject index="{$index}" objectType="{9 - ($group/@objectType = 'ARRAY')}">
      <xsl:attribute name="name">
        <xsl:call-template name="english">
          <xsl:with-param name="texts" select="$group/label"/>
          <xsl:with-param name="otherwise"><xsl:if test="not($group)">Object <xsl:value-of select="$index"/></xsl:if></xsl:with-param>
        </xsl:call-template>
      </xsl:attribute>
      <xsl:choose>
        <xsl:when test="count($subs) &lt; 256"><xsl:attribute name="subNumber"><xsl:value-of select="count($subs)"/></xsl:attribute></xsl:when>
        <xsl:otherwise>
          <xsl:message>lost: an object has 256 entries, one more than the schema of CiA 311 allows; all are written | 0x<xsl:value-of select="$index"/></xsl:message>
        </xsl:otherwise>
      </xsl:choose>
      <xsl:for-each select="$group">
        <xsl:call-template name="flags"/>
        <xsl:if test="label[@xml:lang != 'en'] or help or property">
          <xsl:call-template name="compound-parameter">
            <xsl:with-param name="index" select="$index"/>
            <xsl:with-param name="subs" select="$subs"/>
          </xsl:call-template>
        </xsl:if>
      </xsl:for-each>
      <xsl:copy-of select="$subs"/>
    </CANopenObject>
  </xsl:template>

  <!-- Applied to the first item of each index. -->
  <xsl:template match="*" mode="object">
    <xsl:variable name="group" select="key('object', @dk:index)[1]"/>
    <xsl:variable name="entries" select="key('at-index', @dk:index)[count(. | key('at-address', concat(@dk:index, @dk:sub))[1]) = 1]"/>
    <xsl:choose>
      <xsl:when test="$entries/@dk:sub != '00' or $group/@objectType = 'ARRAY' or $group/@objectType = 'RECORD'">
        <xsl:call-template name="compound">
          <xsl:with-param name="group" select="$group"/>
          <xsl:with-param name="entries" select="$entries"/>
        </xsl:call-template>
      </xsl:when>
      <xsl:otherwise>
        <CANopenObject index="{@dk:index}" objectType="7">
          <xsl:if test="$group/@objectType = 'DOMAIN'"><xsl:attribute name="objectType">2</xsl:attribute></xsl:if>
          <xsl:call-template name="entry"/>
        </CANopenObject>
      </xsl:otherwise>
    </xsl:choose>
  </xsl:template>

  <xsl:template name="identity-entry">
    <xsl:param name="sub"/>
    <xsl:param name="name"/>
    <xsl:param name="number"/>
    <CANopenSubObject subIndex="{$sub}">
      <xsl:call-template name="made-up">
        <xsl:with-param name="name" select="$name"/>
        <xsl:with-param name="default" select="$number[not(translate(., '0123456789', '')) and . &lt;= 4294967295]"/>
      </xsl:call-template>
    </CANopenSubObject>
  </xsl:template>

  <xsl:template name="mandatory-objects">
    <xsl:if test="not(key('at-index', '1000'))">
      <xsl:message>lost: mandatory objects were added | 0x1000</xsl:message>
      <CANopenObject index="1000">
        <xsl:call-template name="made-up"><xsl:with-param name="name" select="'Device type'"/></xsl:call-template>
      </CANopenObject>
    </xsl:if>
    <xsl:if test="not(key('at-index', '1001'))">
      <xsl:message>lost: mandatory objects were added | 0x1001</xsl:message>
      <CANopenObject index="1001">
        <xsl:call-template name="made-up">
          <xsl:with-param name="name" select="'Error register'"/>
          <xsl:with-param name="type" select="'05'"/>
        </xsl:call-template>
      </CANopenObject>
    </xsl:if>
    <xsl:if test="not(key('at-index', '1018'))">
      <xsl:message>lost: mandatory objects were added | 0x1018</xsl:message>
      <CANopenObject index="1018" name="Identity object" objectType="9" subNumber="4">
        <xsl:call-template name="sub-zero"><xsl:with-param name="highest" select="'03'"/></xsl:call-template>
        <xsl:call-template name="identity-entry">
          <xsl:with-param name="sub" select="'01'"/>
          <xsl:with-param name="name" select="'Vendor-ID'"/>
          <xsl:with-param name="number" select="$identity/vendor/@vendorID"/>
        </xsl:call-template>
        <xsl:call-template name="identity-entry">
          <xsl:with-param name="sub" select="'02'"/>
          <xsl:with-param name="name" select="'Product code'"/>
          <xsl:with-param name="number" select="$identity/designation/@deviceID"/>
        </xsl:call-template>
        <xsl:call-template name="identity-entry">
          <xsl:with-param name="sub" select="'03'"/>
          <xsl:with-param name="name" select="'Revision number'"/>
          <xsl:with-param name="number" select="$identity/version/@revision"/>
        </xsl:call-template>
      </CANopenObject>
    </xsl:if>
  </xsl:template>
</xsl:stylesheet>
