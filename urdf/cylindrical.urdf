<?xml version="1.0"?>
<!-- A cylindrical arm: x = -q3 sin q1, y = q3 cos q1, z = 0.3 + q2. -->
<robot name="cylindrical">
  <material name="light"><color rgba="0.88 0.88 0.86 1"/></material>
  <material name="steel"><color rgba="0.6 0.63 0.67 1"/></material>
  <material name="dark"><color rgba="0.25 0.27 0.31 1"/></material>
  <material name="accent"><color rgba="0.2 0.47 0.75 1"/></material>
  <material name="tool"><color rgba="0.95 0.55 0.1 1"/></material>
  <link name="base_link">
    <visual>
      <origin xyz="0 0 -0.05915"/>
      <geometry><cylinder radius="0.1456" length="0.0455"/></geometry>
      <material name="dark"/>
    </visual>
    <collision>
      <origin xyz="0 0 -0.05915"/>
      <geometry><cylinder radius="0.1456" length="0.0455"/></geometry>
    </collision>
  </link>
  <joint name="joint1" type="revolute">
    <parent link="base_link"/>
    <child link="link1"/>
    <axis xyz="0 0 1"/>
    <limit lower="-3.141592653589793" upper="3.141592653589793" effort="0" velocity="2.0943951023931953"/>
  </joint>
  <link name="link1">
    <visual>
      <origin xyz="0 0 0.15"/>
      <geometry><cylinder radius="0.038675" length="0.3"/></geometry>
      <material name="light"/>
    </visual>
    <visual>
      <geometry><cylinder radius="0.061425" length="0.1547"/></geometry>
      <material name="dark"/>
    </visual>
    <visual>
      <origin xyz="0 0 0.8"/>
      <geometry><box size="0.081218 0.081218 1.1547"/></geometry>
      <material name="steel"/>
    </visual>
    <!-- Starts above a floor at z = 0. -->
    <collision>
      <origin xyz="0 0 0.155"/>
      <geometry><cylinder radius="0.038675" length="0.29"/></geometry>
    </collision>
    <collision>
      <origin xyz="0 0 0.8"/>
      <geometry><box size="0.081218 0.081218 1.1547"/></geometry>
    </collision>
  </link>
  <joint name="joint2" type="prismatic">
    <parent link="link1"/>
    <child link="link2"/>
    <origin xyz="0 0 0.3"/>
    <axis xyz="0 0 1"/>
    <limit lower="0" upper="1" effort="0" velocity="0.5"/>
  </joint>
  <link name="link2">
    <visual>
      <origin rpy="-1.5707963267948966 0 0"/>
      <geometry><box size="0.07644 0.07644 0.14333"/></geometry>
      <material name="accent"/>
    </visual>
    <visual>
      <geometry><box size="0.11603 0.11603 0.12376"/></geometry>
      <material name="dark"/>
    </visual>
    <collision>
      <geometry><box size="0.11603 0.11603 0.12376"/></geometry>
    </collision>
    <collision>
      <origin rpy="-1.5707963267948966 0 0"/>
      <geometry><box size="0.07644 0.07644 0.14333"/></geometry>
    </collision>
  </link>
  <joint name="joint3" type="prismatic">
    <parent link="link2"/>
    <child link="link3"/>
    <origin rpy="-1.5707963267948966 0 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="0" upper="1" effort="0" velocity="0.5"/>
  </joint>
  <link name="link3">
    <visual>
      <origin xyz="0 0 -0.53185"/>
      <geometry><box size="0.047775 0.047775 1.0637"/></geometry>
      <material name="steel"/>
    </visual>
    <collision>
      <origin xyz="0 0 -0.53185"/>
      <geometry><box size="0.047775 0.047775 1.0637"/></geometry>
    </collision>
  </link>
  <joint name="tool0_joint" type="fixed">
    <parent link="link3"/>
    <child link="tool0"/>
  </joint>
  <link name="tool0">
    <visual>
      <geometry><sphere radius="0.031281"/></geometry>
      <material name="tool"/>
    </visual>
    <collision>
      <geometry><sphere radius="0.031281"/></geometry>
    </collision>
  </link>
</robot>
