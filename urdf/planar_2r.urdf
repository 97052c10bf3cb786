<?xml version="1.0"?>
<!-- Two links in a plane. -->
<robot name="planar_2r">
  <material name="light"><color rgba="0.88 0.88 0.86 1"/></material>
  <material name="dark"><color rgba="0.25 0.27 0.31 1"/></material>
  <material name="accent"><color rgba="0.2 0.47 0.75 1"/></material>
  <material name="tool"><color rgba="0.95 0.55 0.1 1"/></material>
  <link name="base_link">
    <visual>
      <origin xyz="0 0 -0.08645"/>
      <geometry><cylinder radius="0.2128" length="0.0665"/></geometry>
      <material name="dark"/>
    </visual>
    <collision>
      <origin xyz="0 0 -0.08645"/>
      <geometry><cylinder radius="0.2128" length="0.0665"/></geometry>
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
      <origin xyz="0.5 0 0" rpy="0 1.5707963267948966 0"/>
      <geometry><cylinder radius="0.051538" length="1"/></geometry>
      <material name="light"/>
    </visual>
    <visual>
      <geometry><cylinder radius="0.089775" length="0.2261"/></geometry>
      <material name="dark"/>
    </visual>
    <collision>
      <geometry><cylinder radius="0.089775" length="0.2261"/></geometry>
    </collision>
    <collision>
      <origin xyz="0.5 0 0" rpy="0 1.5707963267948966 0"/>
      <geometry><cylinder radius="0.051538" length="1"/></geometry>
    </collision>
  </link>
  <joint name="joint2" type="revolute">
    <parent link="link1"/>
    <child link="link2"/>
    <origin xyz="1 0 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="-3.141592653589793" upper="3.141592653589793" effort="0" velocity="2.0943951023931953"/>
  </joint>
  <link name="link2">
    <visual>
      <origin xyz="0.45 0 0" rpy="0 1.5707963267948966 0"/>
      <geometry><cylinder radius="0.036575" length="0.9"/></geometry>
      <material name="accent"/>
    </visual>
    <visual>
      <geometry><cylinder radius="0.069576" length="0.17523"/></geometry>
      <material name="dark"/>
    </visual>
    <collision>
      <geometry><cylinder radius="0.069576" length="0.17523"/></geometry>
    </collision>
    <collision>
      <origin xyz="0.45 0 0" rpy="0 1.5707963267948966 0"/>
      <geometry><cylinder radius="0.036575" length="0.9"/></geometry>
    </collision>
  </link>
  <joint name="tool0_joint" type="fixed">
    <parent link="link2"/>
    <child link="tool0"/>
    <origin xyz="0.9 0 0"/>
  </joint>
  <link name="tool0">
    <visual>
      <geometry><sphere radius="0.045719"/></geometry>
      <material name="tool"/>
    </visual>
    <collision>
      <geometry><sphere radius="0.045719"/></geometry>
    </collision>
  </link>
</robot>
