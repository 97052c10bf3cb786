<?xml version="1.0"?>
<!-- The Stanford arm: RRPRRR. -->
<robot name="stanford">
  <material name="light"><color rgba="0.88 0.88 0.86 1"/></material>
  <material name="steel"><color rgba="0.6 0.63 0.67 1"/></material>
  <material name="dark"><color rgba="0.25 0.27 0.31 1"/></material>
  <material name="accent"><color rgba="0.2 0.47 0.75 1"/></material>
  <material name="tool"><color rgba="0.95 0.55 0.1 1"/></material>
  <link name="base_link">
    <visual>
      <origin xyz="0 0 0.1425"/>
      <geometry><cylinder radius="0.06" length="0.235"/></geometry>
      <material name="light"/>
    </visual>
    <visual>
      <origin xyz="0 0 0.0125"/>
      <geometry><box size="0.3 0.3 0.025"/></geometry>
      <material name="dark"/>
    </visual>
    <collision>
      <origin xyz="0 0 0.0125"/>
      <geometry><box size="0.3 0.3 0.025"/></geometry>
    </collision>
    <collision>
      <origin xyz="0 0 0.1425"/>
      <geometry><cylinder radius="0.06" length="0.235"/></geometry>
    </collision>
  </link>
  <joint name="joint1" type="revolute">
    <parent link="base_link"/>
    <child link="link1"/>
    <axis xyz="0 0 1"/>
    <limit lower="-2.9670597283903604" upper="2.9670597283903604" effort="0" velocity="2.0943951023931953"/>
  </joint>
  <link name="link1">
    <visual>
      <origin xyz="0 0 0.361"/>
      <geometry><cylinder radius="0.055" length="0.102"/></geometry>
      <material name="light"/>
    </visual>
    <visual>
      <origin xyz="0 -0.025 0.412" rpy="-1.5707963267948966 1.5707963267948966 0"/>
      <geometry><cylinder radius="0.062" length="0.21"/></geometry>
      <material name="light"/>
    </visual>
    <visual>
      <origin xyz="0 0 0.285"/>
      <geometry><cylinder radius="0.075" length="0.05"/></geometry>
      <material name="dark"/>
    </visual>
    <collision>
      <origin xyz="0 0 0.285"/>
      <geometry><cylinder radius="0.075" length="0.05"/></geometry>
    </collision>
    <collision>
      <origin xyz="0 0 0.361"/>
      <geometry><cylinder radius="0.055" length="0.102"/></geometry>
    </collision>
    <collision>
      <origin xyz="0 -0.025 0.412" rpy="-1.5707963267948966 1.5707963267948966 0"/>
      <geometry><cylinder radius="0.062" length="0.21"/></geometry>
    </collision>
  </link>
  <joint name="joint2" type="revolute">
    <parent link="link1"/>
    <child link="link2"/>
    <origin xyz="0 0 0.412" rpy="-1.5707963267948966 0 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="-2.9670597283903604" upper="2.9670597283903604" effort="0" velocity="2.0943951023931953"/>
  </joint>
  <link name="link2">
    <visual>
      <origin xyz="0 0 0.154"/>
      <geometry><box size="0.1 0.26 0.1"/></geometry>
      <material name="accent"/>
    </visual>
    <visual>
      <origin xyz="0 0 0.0925"/>
      <geometry><cylinder radius="0.07" length="0.035"/></geometry>
      <material name="dark"/>
    </visual>
    <collision>
      <origin xyz="0 0 0.0925"/>
      <geometry><cylinder radius="0.07" length="0.035"/></geometry>
    </collision>
    <collision>
      <origin xyz="0 0 0.154"/>
      <geometry><box size="0.1 0.26 0.1"/></geometry>
    </collision>
  </link>
  <joint name="joint3" type="prismatic">
    <parent link="link2"/>
    <child link="link3"/>
    <origin xyz="0 0 0.154" rpy="1.5707963267948966 0 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="0.3048" upper="1.27" effort="0" velocity="0.5"/>
  </joint>
  <link name="link3">
    <visual>
      <origin xyz="0 0 -0.74"/>
      <geometry><box size="0.055 0.055 1.3"/></geometry>
      <material name="steel"/>
    </visual>
    <collision>
      <origin xyz="0 0 -0.74"/>
      <geometry><box size="0.055 0.055 1.3"/></geometry>
    </collision>
  </link>
  <joint name="joint4" type="revolute">
    <parent link="link3"/>
    <child link="link4"/>
    <axis xyz="0 0 1"/>
    <limit lower="-2.9670597283903604" upper="2.9670597283903604" effort="0" velocity="2.0943951023931953"/>
  </joint>
  <link name="link4">
    <visual>
      <origin xyz="0 0.032 -0.015"/>
      <geometry><box size="0.055 0.012 0.085"/></geometry>
      <material name="light"/>
    </visual>
    <visual>
      <origin xyz="0 -0.032 -0.015"/>
      <geometry><box size="0.055 0.012 0.085"/></geometry>
      <material name="light"/>
    </visual>
    <visual>
      <origin xyz="0 0 -0.07"/>
      <geometry><cylinder radius="0.04" length="0.06"/></geometry>
      <material name="dark"/>
    </visual>
    <collision>
      <origin xyz="0 0 -0.07"/>
      <geometry><cylinder radius="0.04" length="0.06"/></geometry>
    </collision>
    <collision>
      <origin xyz="0 0.032 -0.015"/>
      <geometry><box size="0.055 0.012 0.085"/></geometry>
    </collision>
    <collision>
      <origin xyz="0 -0.032 -0.015"/>
      <geometry><box size="0.055 0.012 0.085"/></geometry>
    </collision>
  </link>
  <joint name="joint5" type="revolute">
    <parent link="link4"/>
    <child link="link5"/>
    <origin rpy="-1.5707963267948966 0 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="-1.5707963267948966" upper="1.5707963267948966" effort="0" velocity="2.0943951023931953"/>
  </joint>
  <link name="link5">
    <visual>
      <origin xyz="0 -0.05 0" rpy="1.5707963267948966 1.5707963267948966 0"/>
      <geometry><cylinder radius="0.024" length="0.1"/></geometry>
      <material name="light"/>
    </visual>
    <visual>
      <geometry><cylinder radius="0.024" length="0.084"/></geometry>
      <material name="dark"/>
    </visual>
    <collision>
      <geometry><cylinder radius="0.024" length="0.084"/></geometry>
    </collision>
    <collision>
      <origin xyz="0 -0.05 0" rpy="1.5707963267948966 1.5707963267948966 0"/>
      <geometry><cylinder radius="0.024" length="0.1"/></geometry>
    </collision>
  </link>
  <joint name="joint6" type="revolute">
    <parent link="link5"/>
    <child link="link6"/>
    <origin rpy="1.5707963267948966 0 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="-2.9670597283903604" upper="2.9670597283903604" effort="0" velocity="2.0943951023931953"/>
  </joint>
  <link name="link6">
    <visual>
      <origin xyz="0.036 0 0.227"/>
      <geometry><box size="0.0144 0.03 0.072"/></geometry>
      <material name="tool"/>
    </visual>
    <visual>
      <origin xyz="-0.036 0 0.227"/>
      <geometry><box size="0.0144 0.03 0.072"/></geometry>
      <material name="tool"/>
    </visual>
    <visual>
      <origin xyz="0 0 0.13"/>
      <geometry><cylinder radius="0.03" length="0.07"/></geometry>
      <material name="accent"/>
    </visual>
    <visual>
      <origin xyz="0 0 0.179"/>
      <geometry><box size="0.108 0.048 0.036"/></geometry>
      <material name="dark"/>
    </visual>
    <collision>
      <origin xyz="0 0 0.13"/>
      <geometry><cylinder radius="0.03" length="0.07"/></geometry>
    </collision>
    <collision>
      <origin xyz="0 0 0.179"/>
      <geometry><box size="0.108 0.048 0.036"/></geometry>
    </collision>
    <collision>
      <origin xyz="0.036 0 0.227"/>
      <geometry><box size="0.0144 0.03 0.072"/></geometry>
    </collision>
    <collision>
      <origin xyz="-0.036 0 0.227"/>
      <geometry><box size="0.0144 0.03 0.072"/></geometry>
    </collision>
  </link>
  <joint name="tool0_joint" type="fixed">
    <parent link="link6"/>
    <child link="tool0"/>
    <origin xyz="0 0 0.263"/>
  </joint>
  <link name="tool0"/>
</robot>
