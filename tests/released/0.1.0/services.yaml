services:
- tag: CV-1
  fluid:
    name: water
  pipe:
    inlet: 4 in
  shutoff:
    fail: closed
  cases:
  - name: max
    flow: 60 m3/h
    p1: 6 barg
    p2: 5 barg
    temperature: 20 degC
  valve:
    id: generic-single-seat-3in-cv108-linear-unbalanced
- tag: CV-2
  fluid:
    name: steam
  pipe:
    inlet: 6 in
  shutoff:
    fail: closed
  cases:
  - name: max
    flow: 10 t/h
    p1: 20 barg
    p2: 8 barg
    temperature: 260 degC
  valve:
    id: generic-globe-lodb2-3in-cv67.5-linear-unbalanced
- tag: CV-3
  fluid:
    name: water
  pipe:
    inlet: 12 in
  shutoff:
    fail: closed
  cases:
  - name: max
    flow: 700 m3/h
    p1: 6 barg
    p2: 5.6 barg
    temperature: 20 degC
  valve:
    id: generic-butterfly-10in-cv2610-equal
