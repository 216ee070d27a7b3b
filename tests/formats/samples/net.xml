<?xml version="1.0" encoding="UTF-8"?>
<network xmlns="http://sndlib.zib.de/network" version="1.0">
 <networkStructure>
  <nodes coordinatesType="geographical">
   <node id="Zürich"><coordinates><x>8.54</x><y>47.37</y></coordinates></node>
   <node id="Malmö"><coordinates><x>13.0</x><y>55.6</y></coordinates></node>
   <node id="São Paulo"><coordinates><x>-46.63</x><y>-23.55</y></coordinates></node>
   <node id="007"><coordinates><x>2.35</x><y>48.86</y></coordinates></node>
  </nodes>
  <links>
   <link id="L0"><source>Zürich</source><target>Malmö</target></link>
   <link id="L1"><source>Zürich</source><target>São Paulo</target></link>
   <link id="L2"><source>Malmö</source><target>007</target></link>
   <link id="L3"><source>São Paulo</source><target>007</target></link>
   <link id="L4"><source>Zürich</source><target>007</target></link>
  </links>
 </networkStructure>
</network>
