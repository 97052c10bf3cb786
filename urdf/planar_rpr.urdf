<?xml version="1.0"?>
<!-- A turn, a slide set 0.2 m to its left, and a last link, in a plane. -->
<robot name="planar_rpr">
  <material name="light"><color rgba="0.88 0.88 0.86 1"/></material>
  <material name="steel"><color rgba="0.6 0.63 0.67 1"/></material>
  <material name="dark"><color rgba="0.25 0.27 0.31 1"/></material>
  <material name="accent"><color rgba="0.2 0.47 0.75 1"/></material>
  <material name="tool"><color rgba="0.95 0.55 0.1 1"/></material>
  <link name="base_link">
    <visual>
      <origin xyz="0 0 -0.0455"/>
      <geometry><cylinder radius="0.112" length="0.035"/></geometry>
      <material name="dark"/>
    </visual>
    <collision>
      <origin xyz="0 0 -0.0455"/>
      <geometry><cylinder radius="0.112" length="0.035"/></geometry>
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
      <origin xyz="0 0.2 0" rpy="1.5707963267948966 0 1.5707963267948966"/>
      <geometry><box size="0.0714 0.0714 0.13388"/></geometry>
      <material name="accent"/>
    </visual>
    <visual>
      <origin rpy="0 0 1.5707963267948966"/>
      <geometry><cylinder radius="0.04725" length="0.119"/></geometry>
      <material name="dark"/>
    </visual>
    <visual>
      <origin xyz="0 0.1 0" rpy="-1.5707963267948966 1.5707963267948966 0"/>
      <geometry><cylinder radius="0.02975" length="0.2"/></geometry>
      <material name="light"/>
    </visual>
    <collision>
      <origin rpy="0 0 1.5707963267948966"/>
      <geometry><cylinder radius="0.04725" length="0.119"/></geometry>
    </collision>
    <collision>
      <origin xyz="0 0.1 0" rpy="-1.5707963267948966 1.5707963267948966 0"/>
      <geometry><cylinder radius="0.02975" length="0.2"/></geometry>
    </collision>
    <collision>
      <origin xyz="0 0.2 0" rpy="1.5707963267948966 0 1.5707963267948966"/>
      <geometry><box size="0.0714 0.0714 0.13388"/></geometry>
    </collision>
  </link>
  <joint name="joint2" type="prismatic">
    <parent link="link1"/>
    <child link="link2"/>
    <origin xyz="0 0.2 0"/>
    <axis xyz="1 0 0"/>
    <limit lower="0" upper="1" effort="0" velocity="0.5"/>
  </joint>
  <link name="link2">
    <visual>
      <origin xyz="-0.52975 0 0" rpy="1.5707963267948966 0 1.5707963267948966"/>
      <geometry><box size="0.044625 0.044625 1.0595"/></geometry>
      <material name="steel"/>
    </visual>
    <collision>
      <origin xyz="-0.52975 0 0" rpy="1.5707963267948966 0 1.5707963267948966"/>
      <geometry><box size="0.044625 0.044625 1.0595"/></geometry>
    </collision>
  </link>
  <joint name="joint3" type="revolute">
    <parent link="link2"/>
    <child link="link3"/>
    <axis xyz="0 0 1"/>
    <limit lower="-3.141592653589793" upper="3.141592653589793" effort="0" velocity="2.0943951023931953"/>
  </joint>
  <link name="link3">
    <visual>
      <origin xyz="0.15 0 0" rpy="0 1.5707963267948966 0"/>
      <geometry><cylinder radius="0.01925" length="0.3"/></geometry>
      <material name="light"/>
    </visual>
    <visual>
      <geometry><cylinder radius="0.033075" length="0.0833"/></geometry>
      <material name="dark"/>
    </visual>
    <collision>
      <geometry><cylinder radius="0.033075" length="0.0833"/></geometry>
    </collision>
    <collision>
      <origin xyz="0.15 0 0" rpy="0 1.5707963267948966 0"/>
      <geometry><cylinder radius="0.01925" length="0.3"/></geometry>
    </collision>
  </link>
  <joint name="tool0_joint" type="fixed">
    <parent link="link3"/>
    <child link="tool0"/>
    <origin xyz="0.3 0 0"/>
  </joint>
  <link name="tool0">
    <visual>
      <geometry><sphere radius="0.024063"/></geometry>
      <material name="tool"/>
    </visual>
    <collision>
      <geometry><sphere radius="0.024063"/></geometry>
    </collision>
  </link>
</robot>
