<?xml version="1.0" encoding="UTF-8"?>
<!-- One parameter of the manual. Limits are copied as text, since XPath would round them to doubles. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
                xmlns:exsl="http://exslt.org/common" xmlns:func="http://exslt.org/functions"
                xmlns:dk="urn:drivekit" xmlns:page="urn:drivekit:html"
                extension-element-prefixes="exsl func" exclude-result-prefixes="dk page">
  <xsl:key name="page:item" match="*[self::parameterItem or self::processDataItem]" use="@uniqueID"/>
  <xsl:key name="page:enum" match="enum" use="@name"/>
  <xsl:key name="page:help-file" match="helpFile" use="@helpFileID"/>

  <xsl:template match="var" mode="page:parameter">
    <xsl:param name="heading"/>
    <xsl:variable name="items" select="key('page:item', uses/@ref)"/>
    <xsl:variable name="item" select="$items[1]"/>
    <xsl:variable name="list" select="key('page:enum', type/@enum_ref)"/>
    <xsl:variable name="hooked" select="boolean(postReadFunc or preWriteFunc)"/>
    <xsl:variable name="scaled" select="scalingFactor != '1' or scalingOffset != '0'"/>
    <!-- Whether the item's numbers may differ from the variable's. -->
    <xsl:variable name="raw" select="$scaled or $hooked"/>
    <!-- A long list is printed once, however many parameters share it. -->
    <xsl:variable name="elsewhere" select="$list/enumEntry[33] and not(page:is-home(type, 'enum', type/@enum_ref))"/>
    <article id="p-{@name}">
      <xsl:if test="$list/enumEntry[17] or $item/enumeration/enumEntry[17]">
        <xsl:attribute name="class">long</xsl:attribute>
      </xsl:if>
      <code class="address"><xsl:apply-templates select="$item" mode="page:address"/></code>
      <xsl:element name="{$heading}">
        <xsl:attribute name="class">label</xsl:attribute>
        <xsl:apply-templates select="." mode="page:link"/>
      </xsl:element>
      <xsl:text> </xsl:text>
      <code class="name"><xsl:value-of select="@name"/></code>
      <xsl:call-template name="page:help"/>
      <dl>
        <xsl:call-template name="page:type-and-access"><xsl:with-param name="item" select="$item"/></xsl:call-template>
        <xsl:call-template name="page:numbers">
          <xsl:with-param name="item" select="$item"/>
          <xsl:with-param name="list" select="$list"/>
          <xsl:with-param name="raw" select="$raw"/>
          <xsl:with-param name="hooked" select="$hooked"/>
        </xsl:call-template>
        <xsl:if test="$scaled"><xsl:call-template name="page:scale"/></xsl:if>
        <xsl:if test="$hooked">
          <div>
            <xsl:apply-templates select="$own/conversion" mode="page:term"/>
            <dd><xsl:apply-templates select="$own/method" mode="page:word"/></dd>
          </div>
        </xsl:if>
        <xsl:apply-templates select="$item" mode="page:place"/>
        <xsl:apply-templates select="$item/@pdoMapping" mode="page:fact"/>
        <xsl:apply-templates select="$items[position() > 1][not(../@uniqueID)]/accessPath" mode="page:fact"/>
        <xsl:apply-templates select="classList[class/@c != 'OPERATE']" mode="page:fact"/>
        <xsl:apply-templates select="paramsetList[set]" mode="page:fact"/>
        <xsl:apply-templates select="visible[. != '0']" mode="page:fact"/>
        <xsl:if test="$elsewhere">
          <div>
            <xsl:apply-templates select="$own/values" mode="page:term"/>
            <dd>
              <xsl:apply-templates select="$own/sameAs" mode="page:word"/>
              <xsl:text> </xsl:text>
              <xsl:apply-templates select="key('page:var', page:home('enum', type/@enum_ref)/@in)" mode="page:link"/>
            </dd>
          </div>
        </xsl:if>
      </dl>
      <xsl:apply-templates select="$list[not($elsewhere)]" mode="page:table">
        <xsl:with-param name="bits" select="type/@enum = 'bit_enumerated'"/>
      </xsl:apply-templates>
      <!-- The item's list is left out where the variable's repeats it. -->
      <xsl:for-each select="$item/enumeration[enumEntry]">
        <xsl:if test="not($list) or (not(@open = 'YES') and page:values(.) != page:values($list))">
          <xsl:apply-templates select="." mode="page:table"><xsl:with-param name="raw" select="$raw or $list"/></xsl:apply-templates>
        </xsl:if>
      </xsl:for-each>
    </article>
  </xsl:template>

  <func:function name="page:values">
    <xsl:param name="list"/>
    <func:result>
      <xsl:for-each select="$list/enumEntry"><xsl:value-of select="concat(@value, ' ')"/></xsl:for-each>
    </func:result>
  </func:function>

  <xsl:template match="var" mode="page:link">
    <a href="#p-{@name}">
      <xsl:call-template name="page:text"><xsl:with-param name="otherwise" select="@name"/></xsl:call-template>
    </a>
  </xsl:template>

  <!-- A member is found at its parent's address. A place in the process data, BYTE.BIT, has its direction before it. -->
  <xsl:template match="*" mode="page:address">
    <xsl:for-each select="ancestor-or-self::*[@uniqueID][last()]">
      <xsl:if test="@direction and page:is-place(accessPath)"><xsl:value-of select="concat(@direction, ' ')"/></xsl:if>
      <xsl:value-of select="accessPath"/>
    </xsl:for-each>
  </xsl:template>

  <func:function name="page:is-place">
    <xsl:param name="path"/>
    <func:result select="translate($path, '0123456789', '') = '.'"/>
  </func:function>

  <xsl:template match="*" mode="page:place">
    <xsl:if test="../@uniqueID or (@direction and page:is-place(accessPath))">
      <div>
        <xsl:apply-templates select="$own/place" mode="page:term"/>
        <dd>
          <xsl:apply-templates select="$own/I[current()/@direction = 'I'] | $own/Q[current()/@direction = 'Q']" mode="page:word"/>
          <xsl:if test="@direction">, </xsl:if>
          <!-- Each member's place counts from the start of the one that holds it. -->
          <xsl:for-each select="ancestor-or-self::*[@uniqueID]/accessPath[page:is-place(.)]">
            <xsl:if test="position() > 1"> + </xsl:if>
            <xsl:apply-templates select="$own/byte" mode="page:word"/>
            <xsl:value-of select="concat(' ', substring-before(., '.'), ', ')"/>
            <xsl:apply-templates select="$own/bit" mode="page:word"/>
            <xsl:value-of select="concat(' ', substring-after(., '.'))"/>
          </xsl:for-each>
        </dd>
      </div>
    </xsl:if>
  </xsl:template>

  <xsl:template name="page:help">
    <xsl:if test="help"><p class="help"><xsl:call-template name="page:text"><xsl:with-param name="texts" select="help"/></xsl:call-template></p></xsl:if>
    <xsl:for-each select="helpFileRef[key('page:help-file', @helpFileID)]">
      <p class="help">
        <xsl:apply-templates select="$own/helpFile" mode="page:word"/>
        <xsl:text>: </xsl:text>
        <xsl:call-template name="page:text"><xsl:with-param name="texts" select="key('page:help-file', @helpFileID)"/></xsl:call-template>
        <xsl:if test="@helpID != ''"> (<xsl:value-of select="@helpID"/>)</xsl:if>
      </p>
    </xsl:for-each>
  </xsl:template>

  <xsl:template name="page:type-and-access">
    <xsl:param name="item"/>
    <div>
      <xsl:apply-templates select="$own/type" mode="page:term"/>
      <dd>
        <xsl:value-of select="$item/datatype | type[not($item/datatype)]/@t"/>
        <xsl:for-each select="$item/datatype/@length">
          <xsl:value-of select="concat(' ≤&#160;', ., '&#160;')"/>
          <xsl:apply-templates select="$own/bytes" mode="page:word"/>
        </xsl:for-each>
        <xsl:for-each select="$item/datatype/@bits">
          <xsl:value-of select="concat(', ', ., '&#160;')"/>
          <xsl:apply-templates select="$own/bits" mode="page:word"/>
        </xsl:for-each>
      </dd>
    </div>
    <xsl:variable name="rights" select="concat(DFOAccess/@access, ' ', $item/@access, ' ', substring('RO', 1, 2 * ($item/@direction = 'I')))"/>
    <div>
      <xsl:apply-templates select="$own/access" mode="page:term"/>
      <dd>
        <xsl:choose>
          <xsl:when test="$item/@enabled = 'NO' or (contains($rights, 'RO') and contains($rights, 'WO'))">
            <xsl:apply-templates select="$own/disabled" mode="page:word"/>
          </xsl:when>
          <xsl:when test="contains($rights, 'RO')"><xsl:apply-templates select="$own/RO" mode="page:word"/></xsl:when>
          <xsl:when test="contains($rights, 'WO')"><xsl:apply-templates select="$own/WO" mode="page:word"/></xsl:when>
          <xsl:otherwise><xsl:apply-templates select="$own/RW" mode="page:word"/></xsl:otherwise>
        </xsl:choose>
      </dd>
    </div>
  </xsl:template>

  <!-- An item's number stands in for the variable's only when the two are alike; otherwise it is marked as raw. -->
  <xsl:template name="page:numbers">
    <xsl:param name="item"/>
    <xsl:param name="list"/>
    <xsl:param name="raw"/>
    <xsl:param name="hooked"/>
    <xsl:variable name="range" select="$item/range"/>
    <!-- dk:low and dk:high join all limits, which means nothing across a method or before the node ID is known. -->
    <xsl:variable name="apart" select="$hooked or contains(concat($range/minVal, $range/maxVal), '$')"/>
    <!-- The type's own ends are given where they are not plain to see: beside a limit, or under a scale. -->
    <xsl:variable name="ends" select="(@dk:min or @dk:max or ($raw and not(limits/@funcRef))) and $item
                                      and not(starts-with($item/datatype, 'float'))"/>
    <xsl:variable name="low" select="@dk:low[not($apart) and ($ends or ../@dk:min)] | limits[$apart]/minval/@val
                                     | $range[$apart and not($raw or current()/limits/minval)]/minVal"/>
    <xsl:variable name="high" select="@dk:high[not($apart) and ($ends or ../@dk:max)] | limits[$apart]/maxval/@val
                                      | $range[$apart and not($raw or current()/limits/maxval)]/maxVal"/>
    <xsl:variable name="preset" select="$item/*[self::const or self::edit] | $item/*/default"/>
    <xsl:variable name="default" select="defaultvalue | $preset[not($raw or current()/defaultvalue)]"/>
    <xsl:variable name="unit" select="unit[not(@kind = 'proc' or @kind = 'varRef')][. != '']"/>
    <xsl:variable name="suffix" select="concat(substring('&#160;', 1, count($unit)), $unit)"/>
    <xsl:if test="$low or $high or limits/@funcRef">
      <div>
        <xsl:apply-templates select="$own/range" mode="page:term"/>
        <dd>
          <xsl:if test="$low or $high"><xsl:value-of select="concat(page:between($low, $high), $suffix)"/></xsl:if>
          <xsl:if test="limits/@funcRef">
            <div><xsl:apply-templates select="$own/computed" mode="page:word"/></div>
          </xsl:if>
        </dd>
      </div>
    </xsl:if>
    <xsl:if test="$default != ''">
      <div>
        <xsl:apply-templates select="$own/constant[$item/const and $default = $preset] | $own/default[not($item/const and $default = $preset)]" mode="page:term"/>
        <dd>
          <xsl:value-of select="concat($default, $suffix)"/>
          <!-- Bit patterns, and CANopen's identifiers and mappings, are read in hex. -->
          <xsl:if test="not($raw or $unit) and $default > 9 and $default &lt; 4294967296
                        and (type/@enum = 'bit_enumerated' or starts-with($item/datatype, 'bitstring')
                             or ($item/datatype = 'unsigned32' and starts-with($item/@dk:index, '1')))">
            <xsl:value-of select="concat(' (0x', page:hex($default), ')')"/>
          </xsl:if>
          <xsl:if test="not(type/@enum = 'bit_enumerated')">
            <xsl:variable name="named" select="$list | $item[not($list or $raw)]/enumeration"/>
            <xsl:for-each select="key('page:entry', concat(generate-id($named), ' ', $default))[1][label]">
              <xsl:text> (</xsl:text><xsl:call-template name="page:text"/><xsl:text>)</xsl:text>
            </xsl:for-each>
          </xsl:if>
        </dd>
      </div>
    </xsl:if>
    <xsl:apply-templates select="unit[. != ''][not($unit and ($low or $high or $default != ''))]" mode="page:fact"/>
    <xsl:if test="($raw or $apart) and ($range/minVal[. != string($low)] or $range/maxVal[. != string($high)])">
      <div>
        <xsl:apply-templates select="$own/rawRange" mode="page:term"/>
        <dd><xsl:value-of select="page:between($range/minVal, $range/maxVal)"/></dd>
      </div>
    </xsl:if>
    <xsl:if test="$preset != '' and not($default)">
      <div><xsl:apply-templates select="$own/rawDefault" mode="page:term"/><dd><xsl:value-of select="$preset"/></dd></div>
    </xsl:if>
    <xsl:for-each select="$item/configuredValue[. != '']">
      <div>
        <xsl:apply-templates select="$own/rawConfigured[$raw] | $own/configured[not($raw)]" mode="page:term"/>
        <dd><xsl:value-of select="."/></dd>
      </div>
    </xsl:for-each>
    <xsl:for-each select="$range/stepVal">
      <div>
        <xsl:apply-templates select="$own/rawStep[$raw] | $own/step[not($raw)]" mode="page:term"/>
        <dd><xsl:value-of select="."/></dd>
      </div>
    </xsl:for-each>
  </xsl:template>

  <xsl:key name="page:entry" match="enumEntry" use="concat(generate-id(..), ' ', @value)"/>

  <!-- For whole numbers below 2^32 only, which a double holds exactly. -->
  <func:function name="page:hex">
    <xsl:param name="number"/>
    <func:result>
      <xsl:if test="$number > 15"><xsl:value-of select="page:hex(floor($number div 16))"/></xsl:if>
      <xsl:value-of select="substring('0123456789ABCDEF', $number mod 16 + 1, 1)"/>
    </func:result>
  </func:function>

  <func:function name="page:between">
    <xsl:param name="low"/>
    <xsl:param name="high"/>
    <xsl:choose>
      <xsl:when test="$low and $high"><func:result select="concat($low, ' … ', $high)"/></xsl:when>
      <xsl:when test="$low"><func:result select="concat('≥ ', $low)"/></xsl:when>
      <xsl:otherwise><func:result select="concat('≤ ', $high)"/></xsl:otherwise>
    </xsl:choose>
  </func:function>

  <xsl:template name="page:scale">
    <xsl:variable name="offset" select="scalingOffset[. != '0']"/>
    <xsl:variable name="factor" select="scalingFactor[. != '1']"/>
    <div>
      <xsl:apply-templates select="$own/scale" mode="page:term"/>
      <dd>
        <xsl:if test="$offset and $factor">(</xsl:if>
        <xsl:apply-templates select="$own/raw" mode="page:word"/>
        <xsl:choose>
          <xsl:when test="starts-with($offset, '-')"> − <xsl:value-of select="substring($offset, 2)"/></xsl:when>
          <xsl:when test="$offset"> + <xsl:value-of select="$offset"/></xsl:when>
        </xsl:choose>
        <xsl:if test="$offset and $factor">)</xsl:if>
        <xsl:if test="$factor"> × <xsl:value-of select="$factor"/></xsl:if>
      </dd>
    </div>
  </xsl:template>

  <xsl:template match="unit" mode="page:fact">
    <div>
      <xsl:apply-templates select="$own/unit" mode="page:term"/>
      <dd>
        <xsl:choose>
          <xsl:when test="@kind = 'proc'"><xsl:apply-templates select="$own/computed" mode="page:word"/></xsl:when>
          <xsl:when test="@kind = 'varRef'">
            <xsl:apply-templates select="$own/unitOf" mode="page:word"/>
            <xsl:text> </xsl:text>
            <xsl:apply-templates select="key('page:var', .)" mode="page:link"/>
          </xsl:when>
          <xsl:otherwise><xsl:value-of select="."/></xsl:otherwise>
        </xsl:choose>
      </dd>
    </div>
  </xsl:template>

  <xsl:template match="accessPath" mode="page:fact">
    <div>
      <dt><xsl:value-of select="ancestor::communicationEntity/@protocol"/></dt>
      <dd><code class="path"><xsl:value-of select="."/></code></dd>
    </div>
  </xsl:template>

  <xsl:template match="@pdoMapping" mode="page:fact">
    <div>
      <xsl:apply-templates select="$own/pdo" mode="page:term"/>
      <dd>
        <xsl:choose>
          <xsl:when test=". = 'YES'"><xsl:apply-templates select="$own/possible" mode="page:word"/></xsl:when>
          <xsl:otherwise><xsl:value-of select="."/></xsl:otherwise>
        </xsl:choose>
      </dd>
    </div>
  </xsl:template>

  <xsl:template match="classList" mode="page:fact">
    <div>
      <xsl:apply-templates select="$own/class" mode="page:term"/>
      <dd>
        <xsl:for-each select="class[@c != 'OPERATE']">
          <xsl:if test="position() > 1">, </xsl:if>
          <xsl:apply-templates mode="page:word"
            select="$own/DYNAMIC[current()/@c = 'DYNAMIC'] | $own/ALARM[current()/@c = 'ALARM'] | $own/LOCAL[current()/@c = 'LOCAL']"/>
        </xsl:for-each>
      </dd>
    </div>
  </xsl:template>

  <xsl:template match="paramsetList" mode="page:fact">
    <div>
      <xsl:apply-templates select="$own/sets" mode="page:term"/>
      <dd><xsl:for-each select="set"><xsl:if test="position() > 1">, </xsl:if><xsl:value-of select="."/></xsl:for-each></dd>
    </div>
  </xsl:template>

  <xsl:template match="visible" mode="page:fact">
    <div><xsl:apply-templates select="$own/level" mode="page:term"/><dd><xsl:value-of select="."/></dd></div>
  </xsl:template>

  <xsl:template match="*" mode="page:table">
    <xsl:param name="bits" select="false()"/>
    <xsl:param name="raw" select="false()"/>
    <table>
      <xsl:if test="@open = 'YES' and not($bits)"><caption><xsl:apply-templates select="$own/open" mode="page:word"/></caption></xsl:if>
      <thead>
        <tr>
          <th><xsl:apply-templates select="$own/bit[$bits] | $own/rawValue[$raw] | $own/value[not($bits or $raw)]" mode="page:word"/></th>
          <xsl:if test="$bits"><th><xsl:apply-templates select="$own/mask" mode="page:word"/></th></xsl:if>
          <th><xsl:apply-templates select="$own/meaning" mode="page:word"/></th>
        </tr>
      </thead>
      <xsl:variable name="digits" select="4 + 4 * ($bits and enumEntry/@value > 15) + 8 * ($bits and enumEntry/@value > 31)"/>
      <xsl:for-each select="enumEntry">
        <tr>
          <td><xsl:value-of select="@value"/></td>
          <xsl:if test="$bits">
            <xsl:variable name="zeros" select="'000000000000000'"/>
            <xsl:variable name="after" select="floor(@value div 4)"/>
            <td>
              <code>
                <xsl:value-of select="concat('0x', substring($zeros, 1, $digits - $after - 1),
                                             substring('1248', @value mod 4 + 1, 1), substring($zeros, 1, $after))"/>
              </code>
            </td>
          </xsl:if>
          <td><xsl:call-template name="page:text"/><xsl:call-template name="page:help"/></td>
        </tr>
      </xsl:for-each>
    </table>
  </xsl:template>
</xsl:stylesheet>
