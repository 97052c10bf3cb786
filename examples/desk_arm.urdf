<?xml version="1.0"?>
<robot name="desk_arm">
  <link name="table"/>
  <link name="turret"/>
  <link name="upper_arm"/>
  <link name="forearm"/>
  <link name="pen"/>

  <joint name="waist" type="continuous">
    <parent link="table"/>
    <child link="turret"/>
    <origin xyz="0 0 0.08"/>
    <axis xyz="0 0 1"/>
  </joint>
  <joint name="shoulder" type="revolute">
    <parent link="turret"/>
    <child link="upper_arm"/>
    <origin xyz="0.02 0 0.05"/>
    <axis xyz="0 1 0"/>
    <limit lower="-1.6" upper="1.6" effort="5" velocity="2"/>
  </joint>
  <joint name="elbow" type="revolute">
    <parent link="upper_arm"/>
    <child link="forearm"/>
    <origin xyz="0 0 0.2"/>
    <axis xyz="0 1 0"/>
    <limit lower="-2.5" upper="2.5" effort="5" velocity="2"/>
  </joint>
  <joint name="pen_holder" type="fixed">
    <parent link="forearm"/>
    <child link="pen"/>
    <origin xyz="0 0 0.18"/>
  </joint>
</robot>
