<?xml version="1.0"?>
<!-- Joints 1 to 3 of the Stanford arm. -->
<robot name="spherical_arm">
  <material name="light"><color rgba="0.88 0.88 0.86 1"/></material>
  <material name="steel"><color rgba="0.6 0.63 0.67 1"/></material>
  <material name="dark"><color rgba="0.25 0.27 0.31 1"/></material>
  <material name="accent"><color rgba="0.2 0.47 0.75 1"/></material>
  <material name="tool"><color rgba="0.95 0.55 0.1 1"/></material>
  <link name="base_link">
    <visual>
      <origin xyz="0 0 -0.048503"/>
      <geometry><cylinder radius="0.11939" length="0.03731"/></geometry>
      <material name="dark"/>
    </visual>
    <collision>
      <origin xyz="0 0 -0.048503"/>
      <geometry><cylinder radius="0.11939" length="0.03731"/></geometry>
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
      <origin xyz="0 0 0.206"/>
      <geometry><cylinder radius="0.031713" length="0.412"/></geometry>
      <material name="light"/>
    </visual>
    <visual>
      <geometry><cylinder radius="0.050368" length="0.12685"/></geometry>
      <material name="dark"/>
    </visual>
    <!-- Starts above a floor at z = 0. -->
    <collision>
      <origin xyz="0 0 0.211"/>
      <geometry><cylinder radius="0.031713" length="0.402"/></geometry>
    </collision>
  </link>
  <joint name="joint2" type="revolute">
    <parent link="link1"/>
    <child link="link2"/>
    <origin xyz="0 0 0.412" rpy="-1.5707963267948966 0 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="-3.141592653589793" upper="3.141592653589793" effort="0" velocity="2.0943951023931953"/>
  </joint>
  <link name="link2">
    <visual>
      <origin xyz="0 0 0.077"/>
      <geometry><cylinder radius="0.026117" length="0.154"/></geometry>
      <material name="accent"/>
    </visual>
    <visual>
      <origin xyz="0 0 0.154" rpy="1.5707963267948966 0 0"/>
      <geometry><box size="0.062681 0.062681 0.11753"/></geometry>
      <material name="accent"/>
    </visual>
    <visual>
      <geometry><cylinder radius="0.042813" length="0.10783"/></geometry>
      <material name="dark"/>
    </visual>
    <collision>
      <geometry><cylinder radius="0.042813" length="0.10783"/></geometry>
    </collision>
    <collision>
      <origin xyz="0 0 0.077"/>
      <geometry><cylinder radius="0.026117" length="0.154"/></geometry>
    </collision>
    <collision>
      <origin xyz="0 0 0.154" rpy="1.5707963267948966 0 0"/>
      <geometry><box size="0.062681 0.062681 0.11753"/></geometry>
    </collision>
  </link>
  <joint name="joint3" type="prismatic">
    <parent link="link2"/>
    <child link="link3"/>
    <origin xyz="0 0 0.154" rpy="1.5707963267948966 0 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="0" upper="1" effort="0" velocity="0.5"/>
  </joint>
  <link name="link3">
    <visual>
      <origin xyz="0 0 -0.52612"/>
      <geometry><box size="0.039175 0.039175 1.0522"/></geometry>
      <material name="steel"/>
    </visual>
    <collision>
      <origin xyz="0 0 -0.52612"/>
      <geometry><box size="0.039175 0.039175 1.0522"/></geometry>
    </collision>
  </link>
  <joint name="tool0_joint" type="fixed">
    <parent link="link3"/>
    <child link="tool0"/>
  </joint>
  <link name="tool0">
    <visual>
      <geometry><sphere radius="0.025651"/></geometry>
      <material name="tool"/>
    </visual>
    <collision>
      <geometry><sphere radius="0.025651"/></geometry>
    </collision>
  </link>
</robot>
