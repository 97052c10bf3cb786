<?xml version="1.0"?>
<!-- Three slides: x, y, z. -->
<robot name="gantry">
  <material name="light"><color rgba="0.88 0.88 0.86 1"/></material>
  <material name="steel"><color rgba="0.6 0.63 0.67 1"/></material>
  <material name="dark"><color rgba="0.25 0.27 0.31 1"/></material>
  <material name="accent"><color rgba="0.2 0.47 0.75 1"/></material>
  <material name="tool"><color rgba="0.95 0.55 0.1 1"/></material>
  <link name="base_link">
    <visual>
      <origin xyz="-0.15 -0.15 0.6"/>
      <geometry><box size="0.06 0.06 1.2"/></geometry>
      <material name="light"/>
    </visual>
    <visual>
      <origin xyz="-0.15 1.15 0.6"/>
      <geometry><box size="0.06 0.06 1.2"/></geometry>
      <material name="light"/>
    </visual>
    <visual>
      <origin xyz="1.15 -0.15 0.6"/>
      <geometry><box size="0.06 0.06 1.2"/></geometry>
      <material name="light"/>
    </visual>
    <visual>
      <origin xyz="1.15 1.15 0.6"/>
      <geometry><box size="0.06 0.06 1.2"/></geometry>
      <material name="light"/>
    </visual>
    <visual>
      <origin xyz="0.5 -0.15 1.23"/>
      <geometry><box size="1.36 0.06 0.06"/></geometry>
      <material name="steel"/>
    </visual>
    <visual>
      <origin xyz="0.5 1.15 1.23"/>
      <geometry><box size="1.36 0.06 0.06"/></geometry>
      <material name="steel"/>
    </visual>
    <collision>
      <origin xyz="-0.15 -0.15 0.6"/>
      <geometry><box size="0.06 0.06 1.2"/></geometry>
    </collision>
    <collision>
      <origin xyz="-0.15 1.15 0.6"/>
      <geometry><box size="0.06 0.06 1.2"/></geometry>
    </collision>
    <collision>
      <origin xyz="1.15 -0.15 0.6"/>
      <geometry><box size="0.06 0.06 1.2"/></geometry>
    </collision>
    <collision>
      <origin xyz="1.15 1.15 0.6"/>
      <geometry><box size="0.06 0.06 1.2"/></geometry>
    </collision>
    <collision>
      <origin xyz="0.5 -0.15 1.23"/>
      <geometry><box size="1.36 0.06 0.06"/></geometry>
    </collision>
    <collision>
      <origin xyz="0.5 1.15 1.23"/>
      <geometry><box size="1.36 0.06 0.06"/></geometry>
    </collision>
  </link>
  <joint name="joint1" type="prismatic">
    <parent link="base_link"/>
    <child link="link1"/>
    <axis xyz="1 0 0"/>
    <limit lower="0" upper="1" effort="0" velocity="0.5"/>
  </joint>
  <link name="link1">
    <visual>
      <origin xyz="0 0.5 1.27"/>
      <geometry><box size="0.07 1.3 0.07"/></geometry>
      <material name="accent"/>
    </visual>
    <visual>
      <origin xyz="0 -0.15 1.25"/>
      <geometry><box size="0.16 0.1 0.13"/></geometry>
      <material name="dark"/>
    </visual>
    <visual>
      <origin xyz="0 1.15 1.25"/>
      <geometry><box size="0.16 0.1 0.13"/></geometry>
      <material name="dark"/>
    </visual>
    <collision>
      <origin xyz="0 -0.15 1.25"/>
      <geometry><box size="0.16 0.1 0.13"/></geometry>
    </collision>
    <collision>
      <origin xyz="0 1.15 1.25"/>
      <geometry><box size="0.16 0.1 0.13"/></geometry>
    </collision>
    <collision>
      <origin xyz="0 0.5 1.27"/>
      <geometry><box size="0.07 1.3 0.07"/></geometry>
    </collision>
  </link>
  <joint name="joint2" type="prismatic">
    <parent link="link1"/>
    <child link="link2"/>
    <axis xyz="0 1 0"/>
    <limit lower="0" upper="1" effort="0" velocity="0.5"/>
  </joint>
  <link name="link2">
    <visual>
      <origin xyz="0 0 1.27"/>
      <geometry><box size="0.13 0.15 0.16"/></geometry>
      <material name="dark"/>
    </visual>
    <collision>
      <origin xyz="0 0 1.27"/>
      <geometry><box size="0.13 0.15 0.16"/></geometry>
    </collision>
  </link>
  <joint name="joint3" type="prismatic">
    <parent link="link2"/>
    <child link="link3"/>
    <axis xyz="0 0 1"/>
    <limit lower="0" upper="1" effort="0" velocity="0.5"/>
  </joint>
  <link name="link3">
    <visual>
      <origin xyz="0 0 0.75"/>
      <geometry><box size="0.045 0.045 1.3"/></geometry>
      <material name="steel"/>
    </visual>
    <visual>
      <origin xyz="0 0 0.091" rpy="3.141592653589793 0 0"/>
      <geometry><box size="0.117 0.052 0.039"/></geometry>
      <material name="dark"/>
    </visual>
    <visual>
      <origin xyz="0.039 0 0.039" rpy="3.141592653589793 0 0"/>
      <geometry><box size="0.0156 0.0325 0.078"/></geometry>
      <material name="tool"/>
    </visual>
    <visual>
      <origin xyz="-0.039 0 0.039" rpy="3.141592653589793 0 0"/>
      <geometry><box size="0.0156 0.0325 0.078"/></geometry>
      <material name="tool"/>
    </visual>
    <collision>
      <origin xyz="0 0 0.75"/>
      <geometry><box size="0.045 0.045 1.3"/></geometry>
    </collision>
    <collision>
      <origin xyz="0 0 0.091" rpy="3.141592653589793 0 0"/>
      <geometry><box size="0.117 0.052 0.039"/></geometry>
    </collision>
    <collision>
      <origin xyz="0.039 0 0.039" rpy="3.141592653589793 0 0"/>
      <geometry><box size="0.0156 0.0325 0.078"/></geometry>
    </collision>
    <collision>
      <origin xyz="-0.039 0 0.039" rpy="3.141592653589793 0 0"/>
      <geometry><box size="0.0156 0.0325 0.078"/></geometry>
    </collision>
  </link>
  <joint name="tool0_joint" type="fixed">
    <parent link="link3"/>
    <child link="tool0"/>
  </joint>
  <link name="tool0"/>
</robot>
