"""One small sounding, in each format."""

PLAIN = "Depth (m),qc (MPa),fs (kPa)\n0.5,1.250,20\n1.0,12.5,80.5\n1.5,9,\n"
DEPTH, CONE = [0.5, 1, 1.5], [1.25e6, 12.5e6, 9e6]
EUROPEAN = PLAIN.replace(",", ";").replace(".", ",")
GEF = """#GEFID= 1,1,0
#TESTID = T1
#COLUMNINFO= 1, m (meter), length, 1
#COLUMNINFO= 2, Mpa, corrected, 13
#COLUMNINFO= 3, kPa, sleeve, 3
#COLUMNINFO= 4, Mpa, cone, 2
#COLUMNVOID= 3, 9.999
#COLUMNVOID= 4, -9999.000
#COLUMNSEPARATOR= ;\t
#RECORDSEPARATOR= !
#MEASUREMENTVAR= 13, 0.4, m, predrilled
#EOH=
0;7;1;-9.999e+003;!
-0.2;7;1;3;!
-0.5;7;20;1.25;!
-1.5;7;9.999;9;!
-1.0;7;80.5;12.5;!
"""
AGS = """"GROUP","PROJ"
"HEADING","PROJ_NAME"
"DATA","a stray " mark"

"GROUP","SCPT"
"HEADING","LOCA_ID","SCPG_TESN","SCPT_DPTH","SCPT_RES","SCPT_FRES"
"UNIT","","","m","MN/m2","kN/m2"
"TYPE","ID","X","2DP","3DP","3DP"
"DATA","T1","1","0.50","1.250","20"
"DATA","T2","1","0.50","7","20"
"DATA","T1","2","1.00","12.5","80.5"
"DATA","T1","2","1.50","9",""
"""


def bro():
    def row(depth, cone, sleeve):
        return ",".join(map(str, [depth, 9, 0, cone, *[0] * 14, sleeve, *[0] * 6]))

    values = ";".join([row(1, 12.5, 0.0805), row(0.5, 1.25, 0.02), row(1.5, 9, -999999), row(2, -999999, 1)])
    return (
        '<a:r xmlns:a="urn:a"><a:CPT><a:broId>T1</a:broId><a:conePenetrometerSurvey>'
        "<a:disResult><a:values>1,2;</a:values></a:disResult>"
        f"<a:cptResult><a:values>{values};</a:values></a:cptResult></a:conePenetrometerSurvey></a:CPT></a:r>"
    )
