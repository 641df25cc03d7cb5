<?xml version="1.0" encoding="windows-1252"?>
<xmi:XMI xmi:version="2.1" xmlns:uml="http://schema.omg.org/spec/UML/2.1" xmlns:xmi="http://schema.omg.org/spec/XMI/2.1">
	<xmi:Documentation exporter="Enterprise Architect" exporterVersion="6.5"/>
	<uml:Model xmi:type="uml:Model" name="EA_Model">
		<packagedElement xmi:type="uml:Package" xmi:id="EAPK_1" name="Shop">
			<packagedElement xmi:type="uml:StateMachine" xmi:id="EAID_SM1" name="EA_StateMachine1">
				<region xmi:type="uml:Region" xmi:id="EAID_SR1" name="EA_Region1">
					<subvertex xmi:type="uml:Pseudostate" xmi:id="EAID_START" name="Initial" kind="initial">
						<outgoing xmi:idref="EAID_T0"/>
					</subvertex>
					<transition xmi:type="uml:Transition" xmi:id="EAID_T0" kind="local" source="EAID_START" target="EAID_IDLE"/>
					<subvertex xmi:type="uml:State" xmi:id="EAID_IDLE" name="Idle" isSubmachineState="false"/>
					<transition xmi:type="uml:Transition" xmi:id="EAID_T1" kind="local" source="EAID_IDLE" target="EAID_SERVING">
						<trigger xmi:idref="EAID_ARRIVE"/>
					</transition>
					<subvertex xmi:type="uml:State" xmi:id="EAID_SERVING" name="Serving" isSubmachineState="false">
						<entry xmi:type="uml:Behavior" xmi:id="EAID_BH1">
							<ownedOperation xmi:id="EAID_OP1" name="served = MIN(served + 1, 2)"/>
						</entry>
						<region xmi:type="uml:Region" xmi:id="EAID_SR2" name="EA_Region2">
							<subvertex xmi:type="uml:Pseudostate" xmi:id="EAID_START2" name="Initial" kind="initial"/>
							<transition xmi:type="uml:Transition" xmi:id="EAID_T7" kind="local" source="EAID_START2" target="EAID_READING"/>
							<subvertex xmi:type="uml:State" xmi:id="EAID_READING" name="Reading"/>
							<transition xmi:type="uml:Transition" xmi:id="EAID_T8" kind="local" source="EAID_READING" target="EAID_PAYING">
								<trigger xmi:idref="EAID_SCANNED"/>
							</transition>
							<subvertex xmi:type="uml:State" xmi:id="EAID_PAYING" name="Paying"/>
							<transition xmi:type="uml:Transition" xmi:id="EAID_T9" kind="local" source="EAID_PAYING" target="EAID_DONE"/>
							<subvertex xmi:type="uml:FinalState" xmi:id="EAID_DONE" name="Final"/>
						</region>
						<region xmi:type="uml:Region" xmi:id="EAID_SR3" name="&lt;anonymous&gt;"/>
					</subvertex>
					<transition xmi:type="uml:Transition" xmi:id="EAID_T2" kind="local" source="EAID_SERVING" target="EAID_IDLE">
						<trigger xmi:idref="EAID_TIMEOUT"/>
					</transition>
					<transition xmi:type="uml:Transition" xmi:id="EAID_T3" kind="local" source="EAID_SERVING" target="EAID_CHECK"/>
					<subvertex xmi:type="uml:Pseudostate" xmi:id="EAID_CHECK" name="Check" kind="choice"/>
					<transition xmi:type="uml:Transition" xmi:id="EAID_T4" kind="local" source="EAID_CHECK" target="EAID_CLEANING">
						<guard xmi:type="uml:Constraint" xmi:id="EAID_CO4">
							<specification xmi:type="uml:OpaqueExpression" xmi:id="EAID_OE4" body="served = 2"/>
						</guard>
						<effect xmi:type="uml:OpaqueBehavior" xmi:id="EAID_OB4" body="served := 0"/>
					</transition>
					<transition xmi:type="uml:Transition" xmi:id="EAID_T5" kind="local" source="EAID_CHECK" target="EAID_IDLE">
						<guard xmi:type="uml:Constraint" xmi:id="EAID_CO5">
							<specification xmi:type="uml:OpaqueExpression" xmi:id="EAID_OE5" body="else"/>
						</guard>
					</transition>
					<subvertex xmi:type="uml:State" xmi:id="EAID_CLEANING" name="Cleaning"/>
					<transition xmi:type="uml:Transition" xmi:id="EAID_T6" kind="local" source="EAID_CLEANING" target="EAID_IDLE">
						<trigger xmi:idref="EAID_CLEANED"/>
					</transition>
				</region>
			</packagedElement>
			<packagedElement xmi:type="uml:Trigger" xmi:id="EAID_ARRIVE" name="arrive"/>
			<packagedElement xmi:type="uml:Trigger" xmi:id="EAID_SCANNED" name="EXP_scanned"/>
			<packagedElement xmi:type="uml:Trigger" xmi:id="EAID_CLEANED" name="cleaned">
				<event xmi:type="uml:SignalEvent" xmi:id="EAID_EX1"/>
			</packagedElement>
			<packagedElement xmi:type="uml:Trigger" xmi:id="EAID_TIMEOUT" name="too slow">
				<event xmi:type="uml:TimeEvent" xmi:id="EAID_EX2">
					<when xmi:type="uml:TimeExpression" xmi:id="EAID_TE2">
						<expr xmi:type="uml:OpaqueExpression" xmi:id="EAID_OE2" body="after 1.5 s"/>
					</when>
				</event>
			</packagedElement>
		</packagedElement>
	</uml:Model>
	<xmi:Extension extender="Enterprise Architect" extenderID="6.5">
		<elements>
			<element xmi:idref="EAID_IDLE" xmi:type="uml:State" name="Idle"/>
		</elements>
		<connectors>
			<connector xmi:idref="EAID_T9">
				<extendedProperties privatedata1="paid"/>
			</connector>
		</connectors>
		<diagrams>
			<diagram xmi:id="EAID_D1">
				<elements>
					<element geometry="Left=40;Top=60;Right=120;Bottom=100;" subject="EAID_IDLE"/>
					<element geometry="SX=0;SY=0;EX=0;EY=0;EDGE=2;Path=150:-30$180:-35$;" subject="EAID_T1"/>
				</elements>
			</diagram>
		</diagrams>
	</xmi:Extension>
</xmi:XMI>
