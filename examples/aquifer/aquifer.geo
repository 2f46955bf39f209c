// An aquifer between hills in the west and a river in the east, in metres. A lens of clay lies in
// the sand, and a well draws from a small square.
size = 70;
Point(1) = {0, 0, 0, size};
Point(2) = {1000, 0, 0, size};
Point(3) = {1000, 600, 0, size};
Point(4) = {0, 600, 0, size};
Point(5) = {250, 250, 0, size};
Point(6) = {450, 200, 0, size};
Point(7) = {480, 420, 0, size};
Point(8) = {280, 460, 0, size};
Point(9) = {690, 290, 0, size / 4};
Point(10) = {710, 290, 0, size / 4};
Point(11) = {710, 310, 0, size / 4};
Point(12) = {690, 310, 0, size / 4};

For loop In {0:2}
  For k In {1:4}
    Line(4 * loop + k) = {4 * loop + k, 4 * loop + k % 4 + 1};
  EndFor
  Curve Loop(loop + 1) = {4 * loop + 1:4 * loop + 4};
EndFor
Plane Surface(1) = {1, 2, 3};
Plane Surface(2) = {2};
Plane Surface(3) = {3};

Physical Surface("sand") = {1, 3};
Physical Surface("clay") = {2};
Physical Surface("well") = {3};
Physical Curve("hills") = {4};
Physical Curve("river") = {2};
