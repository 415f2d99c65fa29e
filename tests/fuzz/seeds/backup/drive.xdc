<ISO15745ProfileContainer xmlns="http://www.canopen.org/xml/1.1"><ISO15745Profile><ProfileBody>
<ApplicationLayers><CANopenObjectList>
<CANopenObject index="2000" name="Gain" objectType="7" dataType="0003" accessType="rw" actualValue="-5"/>
<CANopenObject index="2003" name="Name" objectType="7" dataType="0009" accessType="rw" actualValue="Left"/>
<CANopenObject index="1018" name="Identity" objectType="9" subNumber="1">
<CANopenSubObject subIndex="01" name="Vendor" objectType="7" dataType="0007" accessType="ro" actualValue="0x77"/>
</CANopenObject>
</CANopenObjectList></ApplicationLayers>
</ProfileBody></ISO15745Profile></ISO15745ProfileContainer>
