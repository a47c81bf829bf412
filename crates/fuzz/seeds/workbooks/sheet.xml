<worksheet><sheetData>
<row r='1'><c r='A1' t='inlineStr'><is><t>Order</t></is></c><c r='B1' t='inlineStr'><is><t>Qty</t></is></c><c r='C1' t='inlineStr'><is><t>L m</t></is></c><c r='D1' t='inlineStr'><is><t>W m</t></is></c><c r='E1' t='inlineStr'><is><t>Total weight</t></is></c></row>
<row r='2'><c r='A2' s='2'><v>47</v></c><c r='B2' s='0'><v>2</v></c><c r='C2' s='0'><v>2.4</v></c><c r='D2' s='0'><v>1.1</v></c><c r='E2' s='1'><v>1.8</v></c></row>
<row r='3'><c r='B3' s='0'><v>1</v></c><c r='C3' s='0'><v>1.5</v></c><c r='D3' s='0'><v>1.5</v></c><c r='E3' s='1'><v>3.2</v></c></row>
<row r='4'><c r='A4' t='inlineStr'><is><t>Total</t></is></c><c r='B4' s='0'><f>SUM(B2:B3)</f><v>3</v></c><c r='E4' s='1'><v>5</v></c></row>
</sheetData><mergeCells><mergeCell ref='A2:A3'/></mergeCells></worksheet>
<styleSheet><numFmts><numFmt numFmtId='164' formatCode='#,##0.0_ &quot;t&quot;;[Red]\-0'/><numFmt numFmtId='165' formatCode='0000'/></numFmts>
<cellXfs><xf numFmtId='0'/><xf numFmtId='164'/><xf numFmtId='165'/></cellXfs></styleSheet>
