* The model of mix.lp.
NAME          MIX
OBJSENSE
    MAX
ROWS
 N  profit
 L  labour
 G  spread
 E  link
 L  room
COLUMNS
    x         profit    3.0            labour    1.0
    x         spread    1.0
    y         profit    1.0            labour    1.0
    y         spread    -1.0           link      1.0
    z         profit    -1.0           link      1.0
    MARKER    'MARKER'                 'INTORG'
    n         profit    0.5            room      2.0
    b         profit    4.0            room      3.0
    MARKER    'MARKER'                 'INTEND'
RHS
    RHS       profit    -1.0           labour    5.0
    RHS       spread    1.0            room      7.5
RANGES
    RNG       spread    2.0
BOUNDS
 FR BND       z
 LO BND       y         -2.0
 UP BND       y         6.0
 PL BND       n
 BV BND       b
ENDATA
