<?xml version='1.0' encoding='UTF-8'?>
<manifest xmlns="http://kanripo.org/ns/KRX/1.0" xml:id="W">
  <description></description>
  <editions>
    <edition id="sutra" format="xml/TEI" location="doc/sutra/sutra.xml" type="documentary">
      <description></description>
    </edition>
    <edition id="stone" format="xml/TEI" location="doc/stone/stone.xml" type="documentary">
      <description></description>
    </edition>
  </editions>
</manifest>
