\ The optimum is 20, at (4, 1, -1, 2, 1).
Maximize
 profit: 3 x + y - z + 0.5 n + 4 b + 1
Subject To
 labour: x + y <= 5
 spread: 1 <= x - y <= 3
 link: y + z = 0
 room: 2 n + 3 b <= 7.5
Bounds
 z free
 -2 <= y <= 6
Generals
 n
Binaries
 b
End
