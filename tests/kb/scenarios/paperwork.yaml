- name: a figure that was not understood is asked about, but not a gas's property in a liquid
  base: gas
  when: {unread: [{label: Z, text: see curve, field: fluid.compressibility}]}
  unless: {unread: [{label: Pv, text: see curve, field: fluid.vapor_pressure}]}
  fires: ["data.unread:query"]
- name: the closed valve sees more than the design pressure
  when: {shutoff: {p1: 19 barg}}
  unless: {shutoff: {p1: 16 barg}}
  fires: ["data.shutoff_above_design:query"]
- name: a handwheel, and a hazardous area
  when: {accessories: [handwheel], area_class: Zone 1 IIB T3}
  unless: {area_class: Safe area}
  fires: [actuator.extras, actuator.area]
