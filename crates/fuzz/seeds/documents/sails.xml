<?xml version="1.0"?>
<nesting xmlns="urn:nesting"><problem>
<boards><piece id="roll" quantity="1"><component idPolygon="p0"/></piece></boards>
<lot><piece id="sail" quantity="3"><orientation><enumeration angle="0"/><enumeration angle="180"/></orientation>
<component idPolygon="p1" xOffset="1" yOffset="0"/></piece></lot></problem><polygons>
<polygon id="p0"><lines><segment x0="0" y0="0" x1="90" y1="0"/><segment x0="90" y0="0" x1="90" y1="5"/>
<segment x0="90" y0="5" x1="0" y1="5"/><segment x0="0" y0="5" x1="0" y1="0"/></lines></polygon>
<polygon id="p1"><lines><segment x0=" 0.0" y0="0" x1="4" y1="0"/><segment x0="4" y0="0" x1="0" y1="3"/>
<segment x0="0" y0="3" x1="0" y1="0"/></lines></polygon></polygons></nesting>
