<?xml version="1.0"?>
<!-- A polar arm in a plane: x = q2 cos q1, y = q2 sin q1. -->
<robot name="planar_rp">
  <material name="steel"><color rgba="0.6 0.63 0.67 1"/></material>
  <material name="dark"><color rgba="0.25 0.27 0.31 1"/></material>
  <material name="accent"><color rgba="0.2 0.47 0.75 1"/></material>
  <material name="tool"><color rgba="0.95 0.55 0.1 1"/></material>
  <link name="base_link">
    <visual>
      <origin xyz="0 0 -0.02275"/>
      <geometry><cylinder radius="0.056" length="0.0175"/></geometry>
      <material name="dark"/>
    </visual>
    <collision>
      <origin xyz="0 0 -0.02275"/>
      <geometry><cylinder radius="0.056" length="0.0175"/></geometry>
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
      <origin rpy="1.5707963267948966 0 1.5707963267948966"/>
      <geometry><box size="0.03255 0.03255 0.061031"/></geometry>
      <material name="accent"/>
    </visual>
    <visual>
      <origin rpy="0 0 1.5707963267948966"/>
      <geometry><cylinder radius="0.023625" length="0.0595"/></geometry>
      <material name="dark"/>
    </visual>
    <collision>
      <origin rpy="0 0 1.5707963267948966"/>
      <geometry><cylinder radius="0.023625" length="0.0595"/></geometry>
    </collision>
    <collision>
      <origin rpy="1.5707963267948966 0 1.5707963267948966"/>
      <geometry><box size="0.03255 0.03255 0.061031"/></geometry>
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
      <origin xyz="-0.51356 0 0" rpy="1.5707963267948966 0 1.5707963267948966"/>
      <geometry><box size="0.020344 0.020344 1.0271"/></geometry>
      <material name="steel"/>
    </visual>
    <collision>
      <origin xyz="-0.51356 0 0" rpy="1.5707963267948966 0 1.5707963267948966"/>
      <geometry><box size="0.020344 0.020344 1.0271"/></geometry>
    </collision>
  </link>
  <joint name="tool0_joint" type="fixed">
    <parent link="link2"/>
    <child link="tool0"/>
  </joint>
  <link name="tool0">
    <visual>
      <origin rpy="1.5707963267948966 0 1.5707963267948966"/>
      <geometry><sphere radius="0.012031"/></geometry>
      <material name="tool"/>
    </visual>
    <collision>
      <origin rpy="1.5707963267948966 0 1.5707963267948966"/>
      <geometry><sphere radius="0.012031"/></geometry>
    </collision>
  </link>
</robot>
