<?xml version="1.0"?>
<!-- Waist, shoulder and elbow. -->
<robot name="anthropomorphic">
  <material name="light"><color rgba="0.88 0.88 0.86 1"/></material>
  <material name="dark"><color rgba="0.25 0.27 0.31 1"/></material>
  <material name="accent"><color rgba="0.2 0.47 0.75 1"/></material>
  <material name="tool"><color rgba="0.95 0.55 0.1 1"/></material>
  <link name="base_link">
    <visual>
      <origin xyz="0 0 -0.052325"/>
      <geometry><cylinder radius="0.1288" length="0.04025"/></geometry>
      <material name="dark"/>
    </visual>
    <collision>
      <origin xyz="0 0 -0.052325"/>
      <geometry><cylinder radius="0.1288" length="0.04025"/></geometry>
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
      <origin xyz="0 0 0.2"/>
      <geometry><cylinder radius="0.034212" length="0.4"/></geometry>
      <material name="light"/>
    </visual>
    <visual>
      <geometry><cylinder radius="0.054338" length="0.13685"/></geometry>
      <material name="dark"/>
    </visual>
    <!-- Starts above a floor at z = 0. -->
    <collision>
      <origin xyz="0 0 0.205"/>
      <geometry><cylinder radius="0.034212" length="0.39"/></geometry>
    </collision>
  </link>
  <joint name="joint2" type="revolute">
    <parent link="link1"/>
    <child link="link2"/>
    <origin xyz="0 0 0.4" rpy="1.5707963267948966 0 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="-3.141592653589793" upper="3.141592653589793" effort="0" velocity="2.0943951023931953"/>
  </joint>
  <link name="link2">
    <visual>
      <origin xyz="0.2 0 0" rpy="0 1.5707963267948966 0"/>
      <geometry><cylinder radius="0.028175" length="0.4"/></geometry>
      <material name="accent"/>
    </visual>
    <visual>
      <geometry><cylinder radius="0.046187" length="0.11632"/></geometry>
      <material name="dark"/>
    </visual>
    <collision>
      <geometry><cylinder radius="0.046187" length="0.11632"/></geometry>
    </collision>
    <collision>
      <origin xyz="0.2 0 0" rpy="0 1.5707963267948966 0"/>
      <geometry><cylinder radius="0.028175" length="0.4"/></geometry>
    </collision>
  </link>
  <joint name="joint3" type="revolute">
    <parent link="link2"/>
    <child link="link3"/>
    <origin xyz="0.4 0 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="-3.141592653589793" upper="3.141592653589793" effort="0" velocity="2.0943951023931953"/>
  </joint>
  <link name="link3">
    <visual>
      <origin xyz="0.175 0 0" rpy="0 1.5707963267948966 0"/>
      <geometry><cylinder radius="0.022138" length="0.35"/></geometry>
      <material name="light"/>
    </visual>
    <visual>
      <geometry><cylinder radius="0.038036" length="0.095795"/></geometry>
      <material name="dark"/>
    </visual>
    <collision>
      <geometry><cylinder radius="0.038036" length="0.095795"/></geometry>
    </collision>
    <collision>
      <origin xyz="0.175 0 0" rpy="0 1.5707963267948966 0"/>
      <geometry><cylinder radius="0.022138" length="0.35"/></geometry>
    </collision>
  </link>
  <joint name="tool0_joint" type="fixed">
    <parent link="link3"/>
    <child link="tool0"/>
    <origin xyz="0.35 0 0"/>
  </joint>
  <link name="tool0">
    <visual>
      <geometry><sphere radius="0.027672"/></geometry>
      <material name="tool"/>
    </visual>
    <collision>
      <geometry><sphere radius="0.027672"/></geometry>
    </collision>
  </link>
</robot>
