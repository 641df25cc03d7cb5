<?xml version="1.0" encoding="UTF-8"?>
<net id="0" netclass="eDSPN" xmlns="http://timenet.tu-ilmenau.de/schema/eDSPN">
  <place id="0.0" initialMarking="N" type="node"><graphics x="100" y="100"/><label id="0.0.0" text="Up"><graphics x="-10" y="-40"/></label></place>
  <place id="0.1" type="node"><graphics x="300" y="100"/><label id="0.1.0" text="Down"/></place>
  <place id="0.2" initialMarking="0" type="node"><graphics x="300" y="300"/><label id="0.2.0" text="Bench"/></place>
  <exponentialTransition id="0.3" delay="life + 1" serverType="InfiniteServer"><graphics x="200" y="100"/><label text="fail"/></exponentialTransition>
  <exponentialTransition id="0.4" delay="IF load > 1: 2; ELSE 4;" serverType="InfiniteServer"><graphics x="200" y="20"/><label text="scrap"/></exponentialTransition>
  <immediateTransition id="0.5" enablingFunction="#Bench = 0 AND NOT #Down /= 1"><graphics orientation="90" x="300" y="200"/><label text="take"/></immediateTransition>
  <deterministicTransition id="0.6" delay="2.5" preemptionPolicy="PRS"><graphics x="200" y="300"/><label text="mend"/></deterministicTransition>
  <generalTransition id="0.7"><graphics x="200" y="400"/><label text="look"/></generalTransition>
  <arc id="0.8" fromNode="0.0" toNode="0.3"><inscription text="1"/></arc>
  <arc id="0.9" fromNode="0.3" toNode="0.1"/>
  <arc id="0.10" fromNode="0.1" toNode="0.5"/>
  <arc id="0.11" fromNode="0.5" toNode="0.2"/>
  <arc id="0.12" fromNode="0.2" toNode="0.6"/>
  <arc id="0.13" fromNode="0.6" toNode="0.0"><handle id="0.13.1"><graphics x="100" y="300"/></handle></arc>
  <arc id="0.14" fromNode="0.1" toNode="0.4"/>
  <arc id="0.15" fromNode="0.4" toNode="0.0"/>
  <inhibit id="0.16" fromNode="0.1" toNode="0.6"><inscription text="N - 1"/></inhibit>
  <measure id="0.17" name="Delay" expression="E{#Down} / (P{#Bench > 0} / 2.5)" result="1"/>
  <measure id="0.18" name="Later" expression="(#Up >= 1) + 2 * #Down + #mend"/>
  <measure id="0.19" name="Stale" expression="E{#Gone}"/>
  <definition id="0.20" name="N" expression="3"/>
  <definition id="0.21" name="life" expression="3.5"/>
  <definition id="0.22" name="load" expression="#Down + #Bench"/>
  <comment id="0.23" commentText="Eine Bank für alle"><graphics x="100" y="480"/></comment>
</net>
