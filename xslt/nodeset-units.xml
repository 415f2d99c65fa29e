<?xml version="1.0" encoding="UTF-8"?>
<!-- Common codes of UNECE Recommendation 20. The OPC UA UnitId is the code's ASCII bytes as one number. -->
<units>
  <unit code="AMP" id="4279632" spellings=" A "/>
  <unit code="4K" id="13387" spellings=" mA "/>
  <unit code="B22" id="4338226" spellings=" kA "/>
  <unit code="B84" id="4339764" spellings=" µA μA uA "/>
  <unit code="VLT" id="5655636" spellings=" V "/>
  <unit code="2Z" id="12890" spellings=" mV "/>
  <unit code="KVT" id="4937300" spellings=" kV "/>
  <unit code="D82" id="4470834" spellings=" µV μV uV "/>
  <unit code="WTT" id="5723220" spellings=" W "/>
  <unit code="C31" id="4404017" spellings=" mW "/>
  <unit code="KWT" id="4937556" spellings=" kW "/>
  <unit code="MAW" id="5062999" spellings=" MW "/>
  <unit code="D46" id="4469814" spellings=" VA V·A "/>
  <unit code="KVA" id="4937281" spellings=" kVA kV·A "/>
  <unit code="OHM" id="5195853" spellings=" Ω Ohm ohm Ohms "/>
  <unit code="E45" id="4535349" spellings=" mΩ mOhm "/>
  <unit code="B49" id="4338745" spellings=" kΩ kOhm "/>
  <unit code="81" id="14385" spellings=" H "/>
  <unit code="C14" id="4403508" spellings=" mH "/>
  <unit code="B90" id="4340016" spellings=" µH μH uH "/>
  <unit code="4O" id="13391" spellings=" µF μF uF "/>
  <unit code="AMH" id="4279624" spellings=" Ah A·h "/>
  <unit code="JOU" id="4869973" spellings=" J "/>
  <unit code="WHR" id="5720146" spellings=" Wh W·h "/>
  <unit code="KWH" id="4937544" spellings=" kWh kW·h "/>
  <unit code="H46" id="4731958" spellings=" V/s "/>
  <unit code="HTZ" id="4740186" spellings=" Hz "/>
  <unit code="KHZ" id="4933722" spellings=" kHz "/>
  <unit code="MHZ" id="5064794" spellings=" MHz "/>
  <unit code="SEC" id="5457219" spellings=" s sec Seconds "/>
  <unit code="C26" id="4403766" spellings=" ms "/>
  <unit code="B98" id="4340024" spellings=" µs μs us "/>
  <unit code="C47" id="4404279" spellings=" ns "/>
  <unit code="MIN" id="5065038" spellings=" min Minutes "/>
  <unit code="HUR" id="4740434" spellings=" h Hours "/>
  <unit code="DAY" id="4473177" spellings=" d "/>
  <unit code="M46" id="5059638" spellings=" rpm RPM r/min U/min "/>
  <unit code="C94" id="4405556" spellings=" 1/min min⁻¹ "/>
  <unit code="C97" id="4405559" spellings=" 1/s s⁻¹ "/>
  <unit code="RPS" id="5394515" spellings=" r/s rps RPS "/>
  <unit code="M44" id="5059636" spellings=" rev "/>
  <unit code="C81" id="4405297" spellings=" rad "/>
  <unit code="C25" id="4403765" spellings=" mrad "/>
  <unit code="DD" id="17476" spellings=" ° deg Degrees "/>
  <unit code="2A" id="12865" spellings=" rad/s "/>
  <unit code="2B" id="12866" spellings=" rad/s² rad/s^2 "/>
  <unit code="E96" id="4536630" spellings=" °/s deg/s "/>
  <unit code="M45" id="5059637" spellings=" °/s² "/>
  <unit code="MTR" id="5067858" spellings=" m "/>
  <unit code="CMT" id="4410708" spellings=" cm "/>
  <unit code="MMT" id="5066068" spellings=" mm "/>
  <unit code="4H" id="13384" spellings=" µm μm um "/>
  <unit code="C45" id="4404277" spellings=" nm "/>
  <unit code="KMT" id="4934996" spellings=" km "/>
  <unit code="MTS" id="5067859" spellings=" m/s "/>
  <unit code="C16" id="4403510" spellings=" mm/s "/>
  <unit code="2X" id="12888" spellings=" m/min "/>
  <unit code="H81" id="4732977" spellings=" mm/min "/>
  <unit code="KMH" id="4934984" spellings=" km/h "/>
  <unit code="MSK" id="5067595" spellings=" m/s² m/s^2 "/>
  <unit code="M41" id="5059633" spellings=" mm/s² mm/s^2 "/>
  <unit code="NEW" id="5129559" spellings=" N "/>
  <unit code="B47" id="4338743" spellings=" kN "/>
  <unit code="NU" id="20053" spellings=" Nm N·m "/>
  <unit code="D83" id="4470835" spellings=" mNm mN·m "/>
  <unit code="F88" id="4601912" spellings=" Ncm N·cm "/>
  <unit code="F90" id="4602160" spellings=" Nm/A N·m/A "/>
  <unit code="KGM" id="4933453" spellings=" kg "/>
  <unit code="B32" id="4338482" spellings=" kgm² kg·m² "/>
  <unit code="F18" id="4600120" spellings=" kgcm² kg·cm² "/>
  <unit code="CEL" id="4408652" spellings=" °C degC DegC "/>
  <unit code="FAH" id="4604232" spellings=" °F "/>
  <unit code="KEL" id="4932940" spellings=" K "/>
  <unit code="BAR" id="4342098" spellings=" bar "/>
  <unit code="MBR" id="5063250" spellings=" mbar "/>
  <unit code="PAL" id="5259596" spellings=" Pa "/>
  <unit code="KPA" id="4935745" spellings=" kPa "/>
  <unit code="P1" id="20529" spellings=" % "/>
  <unit code="59" id="13625" spellings=" ppm "/>
  <unit code="2N" id="12878" spellings=" dB "/>
</units>
