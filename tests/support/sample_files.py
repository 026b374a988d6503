"""Sample input files that tests of several packages read."""

# Ids differ by case alone, and people and shifts share them.
NRP_INSTANCE = """\
SECTION_HORIZON
7
SECTION_SHIFTS
D,480,
d,600,D  # no D the day after
SECTION_STAFF
D,D=7|d=0,2400,480,3,2,2,1
d,D=2|d=1,2400,480,5,1,1,0
SECTION_DAYS_OFF
D,3
SECTION_SHIFT_ON_REQUESTS
D,2,D,3
SECTION_SHIFT_OFF_REQUESTS
d,0,d,2
SECTION_COVER
0,D,2,100,1
1,D,-0,100,7
"""
LONG_LIST = """\
Radiology schedule
Printed:,1/20/2027

Date,Day,Staff,Task
1/11/2027,Mon,"Ekström, Zoë (Ekström, Z)",Neuro
,,"O'Neill, Jun (O'Neill, J)",NEURO
,,"Ekström, Zoë (Ekström, Z)",Call
1/12/2027,Tue,"Müller, Lucía (Müller, L)",Neuro
1/12/2027,Tue,"O'Neill, Jun (O'Neill, J)",VACATION
1/13/2027,Wed,"Müller, Lucía (Müller, L)",OFF ALL DAY
Total,,,6
"""
