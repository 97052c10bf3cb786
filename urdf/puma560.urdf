<?xml version="1.0"?>
<!-- Unimation PUMA 560. The tool frame is the wrist centre. -->
<robot name="puma560">
  <material name="light"><color rgba="0.88 0.88 0.86 1"/></material>
  <material name="steel"><color rgba="0.6 0.63 0.67 1"/></material>
  <material name="dark"><color rgba="0.25 0.27 0.31 1"/></material>
  <material name="accent"><color rgba="0.2 0.47 0.75 1"/></material>
  <material name="tool"><color rgba="0.95 0.55 0.1 1"/></material>
  <link name="base_link">
    <visual>
      <origin xyz="0 0 0.29091"/>
      <geometry><cylinder radius="0.085" length="0.52183"/></geometry>
      <material name="light"/>
    </visual>
    <visual>
      <origin xyz="0 0 0.015"/>
      <geometry><cylinder radius="0.19" length="0.03"/></geometry>
      <material name="dark"/>
    </visual>
    <collision>
      <origin xyz="0 0 0.015"/>
      <geometry><cylinder radius="0.19" length="0.03"/></geometry>
    </collision>
    <collision>
      <origin xyz="0 0 0.29091"/>
      <geometry><cylinder radius="0.085" length="0.52183"/></geometry>
    </collision>
  </link>
  <joint name="joint1" type="revolute">
    <parent link="base_link"/>
    <child link="link1"/>
    <axis xyz="0 0 1"/>
    <limit lower="-2.792526803190927" upper="2.792526803190927" effort="0" velocity="2.0943951023931953"/>
  </joint>
  <link name="link1">
    <visual>
      <origin xyz="0 0 0.62683"/>
      <geometry><cylinder radius="0.085" length="0.09"/></geometry>
      <material name="light"/>
    </visual>
    <visual>
      <origin xyz="0 -0.03 0.67183" rpy="1.5707963267948966 1.5707963267948966 0"/>
      <geometry><cylinder radius="0.088" length="0.28"/></geometry>
      <material name="light"/>
    </visual>
    <visual>
      <origin xyz="0 0 0.56683"/>
      <geometry><cylinder radius="0.092" length="0.03"/></geometry>
      <material name="dark"/>
    </visual>
    <collision>
      <origin xyz="0 0 0.62683"/>
      <geometry><cylinder radius="0.085" length="0.09"/></geometry>
    </collision>
    <collision>
      <origin xyz="0 -0.03 0.67183" rpy="1.5707963267948966 1.5707963267948966 0"/>
      <geometry><cylinder radius="0.088" length="0.28"/></geometry>
    </collision>
  </link>
  <joint name="joint2" type="revolute">
    <parent link="link1"/>
    <child link="link2"/>
    <origin xyz="0 0 0.67183" rpy="1.5707963267948966 0 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="-1.9198621771937625" upper="1.9198621771937625" effort="0" velocity="2.0943951023931953"/>
  </joint>
  <link name="link2">
    <visual>
      <origin xyz="-0.1 0 0.24"/>
      <geometry><cylinder radius="0.14" length="0.1"/></geometry>
      <material name="accent"/>
    </visual>
    <visual>
      <origin xyz="0.4318 0 0.24"/>
      <geometry><cylinder radius="0.085" length="0.1"/></geometry>
      <material name="accent"/>
    </visual>
    <visual>
      <origin xyz="0.1703 0.042272 0.24" rpy="0 0 -0.10360760300833315"/>
      <geometry><box size="0.52895 0.14 0.1"/></geometry>
      <material name="accent"/>
    </visual>
    <visual>
      <origin xyz="0.1703 -0.042272 0.24" rpy="0 0 0.10360760300833315"/>
      <geometry><box size="0.52895 0.14 0.1"/></geometry>
      <material name="accent"/>
    </visual>
    <visual>
      <origin xyz="0 0 0.1775"/>
      <geometry><cylinder radius="0.095" length="0.025"/></geometry>
      <material name="dark"/>
    </visual>
    <collision>
      <origin xyz="-0.1 0 0.24"/>
      <geometry><cylinder radius="0.14" length="0.1"/></geometry>
    </collision>
    <collision>
      <origin xyz="0.4318 0 0.24"/>
      <geometry><cylinder radius="0.085" length="0.1"/></geometry>
    </collision>
    <collision>
      <origin xyz="0.1703 0.042272 0.24" rpy="0 0 -0.10360760300833315"/>
      <geometry><box size="0.52895 0.14 0.1"/></geometry>
    </collision>
    <collision>
      <origin xyz="0.1703 -0.042272 0.24" rpy="0 0 0.10360760300833315"/>
      <geometry><box size="0.52895 0.14 0.1"/></geometry>
    </collision>
  </link>
  <joint name="joint3" type="revolute">
    <parent link="link2"/>
    <child link="link3"/>
    <origin xyz="0.4318 0 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="-2.356194490192345" upper="2.356194490192345" effort="0" velocity="2.0943951023931953"/>
  </joint>
  <link name="link3">
    <visual>
      <origin xyz="-0.001832 -0.029944 0.149" rpy="0 0 1.5096910586679386"/>
      <geometry><cylinder radius="0.08" length="0.078"/></geometry>
      <material name="light"/>
    </visual>
    <visual>
      <origin xyz="0.020299 0.33178 0.149" rpy="0 0 1.5096910586679386"/>
      <geometry><cylinder radius="0.045" length="0.078"/></geometry>
      <material name="light"/>
    </visual>
    <visual>
      <origin xyz="-0.012987 0.15445 0.149" rpy="0 0 1.4129619213256401"/>
      <geometry><box size="0.36071 0.08 0.078"/></geometry>
      <material name="light"/>
    </visual>
    <visual>
      <origin xyz="0.031719 0.15172 0.149" rpy="0 0 1.6064201960102371"/>
      <geometry><box size="0.36071 0.08 0.078"/></geometry>
      <material name="light"/>
    </visual>
    <visual>
      <origin xyz="0 0 0.1875"/>
      <geometry><cylinder radius="0.07" length="0.015"/></geometry>
      <material name="dark"/>
    </visual>
    <collision>
      <origin xyz="-0.001832 -0.029944 0.149" rpy="0 0 1.5096910586679386"/>
      <geometry><cylinder radius="0.08" length="0.078"/></geometry>
    </collision>
    <collision>
      <origin xyz="0.020299 0.33178 0.149" rpy="0 0 1.5096910586679386"/>
      <geometry><cylinder radius="0.045" length="0.078"/></geometry>
    </collision>
    <collision>
      <origin xyz="-0.012987 0.15445 0.149" rpy="0 0 1.4129619213256401"/>
      <geometry><box size="0.36071 0.08 0.078"/></geometry>
    </collision>
    <collision>
      <origin xyz="0.031719 0.15172 0.149" rpy="0 0 1.6064201960102371"/>
      <geometry><box size="0.36071 0.08 0.078"/></geometry>
    </collision>
  </link>
  <joint name="joint4" type="revolute">
    <parent link="link3"/>
    <child link="link4"/>
    <origin xyz="0.0203 0 0.15005" rpy="-1.5707963267948966 0 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="-4.642575810304916" upper="4.642575810304916" effort="0" velocity="2.0943951023931953"/>
  </joint>
  <link name="link4">
    <visual>
      <origin xyz="0 0 0.3675"/>
      <geometry><cylinder radius="0.04" length="0.055"/></geometry>
      <material name="steel"/>
    </visual>
    <visual>
      <origin xyz="0 0.03 0.415"/>
      <geometry><box size="0.055 0.012 0.07"/></geometry>
      <material name="steel"/>
    </visual>
    <visual>
      <origin xyz="0 -0.03 0.415"/>
      <geometry><box size="0.055 0.012 0.07"/></geometry>
      <material name="steel"/>
    </visual>
    <collision>
      <origin xyz="0 0 0.3675"/>
      <geometry><cylinder radius="0.04" length="0.055"/></geometry>
    </collision>
  </link>
  <joint name="joint5" type="revolute">
    <parent link="link4"/>
    <child link="link5"/>
    <origin xyz="0 0 0.4318" rpy="1.5707963267948966 0 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="-1.7453292519943295" upper="1.7453292519943295" effort="0" velocity="2.0943951023931953"/>
  </joint>
  <link name="link5">
    <visual>
      <geometry><cylinder radius="0.024" length="0.076"/></geometry>
      <material name="dark"/>
    </visual>
    <collision>
      <geometry><cylinder radius="0.024" length="0.076"/></geometry>
    </collision>
  </link>
  <joint name="joint6" type="revolute">
    <parent link="link5"/>
    <child link="link6"/>
    <origin rpy="-1.5707963267948966 0 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="-4.642575810304916" upper="4.642575810304916" effort="0" velocity="2.0943951023931953"/>
  </joint>
  <link name="link6">
    <visual>
      <origin xyz="0 0 0.04"/>
      <geometry><cylinder radius="0.028" length="0.01"/></geometry>
      <material name="tool"/>
    </visual>
    <visual>
      <origin xyz="0 0 0.0175"/>
      <geometry><cylinder radius="0.014" length="0.035"/></geometry>
      <material name="steel"/>
    </visual>
    <collision>
      <origin xyz="0 0 0.0175"/>
      <geometry><cylinder radius="0.014" length="0.035"/></geometry>
    </collision>
    <collision>
      <origin xyz="0 0 0.04"/>
      <geometry><cylinder radius="0.028" length="0.01"/></geometry>
    </collision>
  </link>
  <joint name="tool0_joint" type="fixed">
    <parent link="link6"/>
    <child link="tool0"/>
  </joint>
  <link name="tool0"/>
</robot>
