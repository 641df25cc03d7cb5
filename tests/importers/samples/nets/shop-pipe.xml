<?xml version="1.0" encoding="UTF-8"?>
<pnml>
  <net id="Net-One" type="P/T net">
    <token id="Default" enabled="true" red="0" green="0" blue="0"/>
    <labels x="40" y="300" width="90" height="30" border="true"><text>Eine Bank für alle</text></labels>
    <definition id="r1" name="lambda" expression="0.25" defType="real" type="text"/>
    <place id="P1"><graphics><position x="90.0" y="90.0"/></graphics><name><value>Up</value></name>
      <initialMarking><value>Default,3</value></initialMarking><capacity><value>0</value></capacity></place>
    <place id="Up"><graphics><position x="290.0" y="90.0"/></graphics><name><value>In repair</value></name>
      <initialMarking><value></value></initialMarking><capacity><value>2</value></capacity></place>
    <transition id="T0"><graphics><position x="190.0" y="90.0"/></graphics><name><value>fail</value></name>
      <rate><value>0.25</value></rate><timed><value>true</value></timed><infiniteServer><value>true</value></infiniteServer>
      <toolspecific tool="PIPE" version="5" rateDefinition="r1"/></transition>
    <transition id="T1"><graphics><position x="190.0" y="200.0"/></graphics><name><value>mend</value></name>
      <orientation><value>90</value></orientation><rate><value>#(In repair, Default) / cap(In repair)</value></rate>
      <timed><value>true</value></timed></transition>
    <arc id="a" source="P1" target="T0"><inscription><value>Default,1</value></inscription><type value="normal"/></arc>
    <arc id="b" source="T0" target="Up"><inscription><value>1</value></inscription></arc>
    <arc id="c" source="Up" target="T1"><inscription><value>Default,(#(In repair,Default) + 1) / 2</value></inscription>
      <arcpath id="000" x="300" y="110"/><arcpath id="001" x="302" y="212"/><arcpath id="002" x="210" y="212"/></arc>
    <arc id="d" source="T1" target="P1"><inscription><value>Default,ceil(#(In repair) / 2)</value></inscription></arc>
    <arc id="e" source="P1" target="T1"><inscription><value>Default,3</value></inscription><type value="inhibitor"/></arc>
  </net>
</pnml>
