# An unfinished interview. Go on with: valvewise interview --resume FILE
interview: 1
answers:
  tag: TV-101
  fluid.name: cooling water
  cases: normal
  case.normal.flow: 80 m3/h
  case.normal.p1: 5 barg
  case.normal.p2: 4 barg
  case.normal.temperature: 30 C
