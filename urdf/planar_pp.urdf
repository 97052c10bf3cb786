<?xml version="1.0"?>
<!-- Two slides in a plane: x = q2, y = q1. -->
<robot name="planar_pp">
  <material name="steel"><color rgba="0.6 0.63 0.67 1"/></material>
  <material name="dark"><color rgba="0.25 0.27 0.31 1"/></material>
  <material name="accent"><color rgba="0.2 0.47 0.75 1"/></material>
  <material name="tool"><color rgba="0.95 0.55 0.1 1"/></material>
  <link name="base_link">
    <visual>
      <origin xyz="0 0.5 0" rpy="-1.5707963267948966 1.5707963267948966 0"/>
      <geometry><box size="0.0735 0.0735 1.14"/></geometry>
      <material name="steel"/>
    </visual>
    <visual>
      <origin xyz="0 0 -0.0455"/>
      <geometry><cylinder radius="0.112" length="0.035"/></geometry>
      <material name="dark"/>
    </visual>
    <collision>
      <origin xyz="0 0 -0.0455"/>
      <geometry><cylinder radius="0.112" length="0.035"/></geometry>
    </collision>
    <collision>
      <origin xyz="0 0.5 0" rpy="-1.5707963267948966 1.5707963267948966 0"/>
      <geometry><box size="0.0735 0.0735 1.14"/></geometry>
    </collision>
  </link>
  <joint name="joint1" type="prismatic">
    <parent link="base_link"/>
    <child link="link1"/>
    <axis xyz="0 1 0"/>
    <limit lower="0" upper="1" effort="0" velocity="0.5"/>
  </joint>
  <link name="link1">
    <visual>
      <origin rpy="0 1.5707963267948966 0"/>
      <geometry><box size="0.0651 0.0651 0.12206"/></geometry>
      <material name="accent"/>
    </visual>
    <visual>
      <origin rpy="-1.5707963267948966 1.5707963267948966 0"/>
      <geometry><box size="0.105 0.105 0.112"/></geometry>
      <material name="dark"/>
    </visual>
    <collision>
      <origin rpy="-1.5707963267948966 1.5707963267948966 0"/>
      <geometry><box size="0.105 0.105 0.112"/></geometry>
    </collision>
    <collision>
      <origin rpy="0 1.5707963267948966 0"/>
      <geometry><box size="0.0651 0.0651 0.12206"/></geometry>
    </collision>
  </link>
  <joint name="joint2" type="prismatic">
    <parent link="link1"/>
    <child link="link2"/>
    <axis xyz="1 0 0"/>
    <limit lower="0" upper="1" effort="0" velocity="0.5"/>
  </joint>
  <link name="link2">
    <visual>
      <origin xyz="-0.52712 0 0" rpy="0 1.5707963267948966 0"/>
      <geometry><box size="0.040688 0.040688 1.0542"/></geometry>
      <material name="steel"/>
    </visual>
    <collision>
      <origin xyz="-0.52712 0 0" rpy="0 1.5707963267948966 0"/>
      <geometry><box size="0.040688 0.040688 1.0542"/></geometry>
    </collision>
  </link>
  <joint name="tool0_joint" type="fixed">
    <parent link="link2"/>
    <child link="tool0"/>
  </joint>
  <link name="tool0">
    <visual>
      <origin rpy="0 1.5707963267948966 0"/>
      <geometry><sphere radius="0.024063"/></geometry>
      <material name="tool"/>
    </visual>
    <collision>
      <origin rpy="0 1.5707963267948966 0"/>
      <geometry><sphere radius="0.024063"/></geometry>
    </collision>
  </link>
</robot>
