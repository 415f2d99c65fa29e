<?xml version="1.0" encoding="UTF-8"?>
<!-- Embeds the style sheet and the script. The entities are declared in an included file because that is loaded by an
     escaped URI, so they are found in a folder with spaces in its name too. -->
<!DOCTYPE xsl:stylesheet [
  <!ENTITY style SYSTEM "html-page.css">
  <!ENTITY script SYSTEM "html-page.js">
]>
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:page="urn:drivekit:html"
                exclude-result-prefixes="page">
  <xsl:template name="page:style"><style>&style;</style></xsl:template>
  <xsl:template name="page:script"><script>&script;</script></xsl:template>
</xsl:stylesheet>
